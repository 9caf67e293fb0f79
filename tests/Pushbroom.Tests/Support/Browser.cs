using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;

namespace Pushbroom.Tests.Support;

/// <summary>Opens a page in headless Chromium.</summary>
internal static class Browser
{
    private static readonly string[] Programs = ["chromium", "chromium-browser", "google-chrome"];

    /// <summary>What an async function's body returns once the page has loaded. It can read the page's <c>errors</c>.</summary>
    public static async Task<JsonNode> Evaluate(string page, string body)
    {
        string chromium = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => Programs.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
        Repository.Require(chromium is not null, "Chromium is not on PATH");

        string probe = $$"""
            <head><script>
            const errors = [];
            addEventListener("error", event => errors.push(event.message ?? event.target.src), true);
            addEventListener("load", async () => {
              const result = await (async () => { {{body}} })().catch(error => `${error}`);
              document.body.innerHTML = "<pre id=result></pre>";
              document.getElementById("result").textContent = JSON.stringify(result);
            });
            </script>
            """;
        string probed = Path.Combine(Path.GetDirectoryName(page), "probed.html");
        await File.WriteAllTextAsync(probed, (await File.ReadAllTextAsync(page)).Replace("<head>", probe));
        string dom = await DumpDom(chromium, probed);
        return JsonNode.Parse(WebUtility.HtmlDecode(dom.Split("<pre id=\"result\">")[1].Split("</pre>")[0]));
    }

    private static async Task<string> DumpDom(string chromium, string page)
    {
        using var profile = new TemporaryFolder();
        string[] flags =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=1280,900",
            $"--user-data-dir={profile.Root}", .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            "--virtual-time-budget=5000", "--dump-dom", new Uri(page).AbsoluteUri,
        ];
        var start = new ProcessStartInfo(chromium, flags) { RedirectStandardOutput = true, RedirectStandardError = true };
        using Process browser = Process.Start(start);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        using CancellationTokenRegistration end = patience.Token.Register(() => browser.Kill(entireProcessTree: true));
        string[] said = await Task.WhenAll(browser.StandardOutput.ReadToEndAsync(), browser.StandardError.ReadToEndAsync());
        await browser.WaitForExitAsync();
        Assert.True(said[0].Contains("<pre id=\"result\">"), said[1]);
        return said[0];
    }
}
