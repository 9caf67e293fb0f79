using System.Text.Json.Nodes;
using Pushbroom.Batch;
using Pushbroom.Formats;

namespace Pushbroom.Cli;

/// <summary>What a command found in one capture.</summary>
/// <param name="Json">With the warnings.</param>
/// <param name="Warnings">The same, to be told.</param>
/// <param name="Row">Its line in the table of many captures, but for its name.</param>
/// <param name="Tables">What is printed of a capture that was named alone.</param>
internal sealed record Finding(
    JsonObject Json, IReadOnlyList<Warning> Warnings, string[] Row, params IEnumerable<string[]>[] Tables);

/// <summary>The inputs of a command that looks at each capture by itself. One that fails does not stop the others.</summary>
internal sealed class ManyInputs(Syntax syntax)
{
    private readonly Func<string[]> words =
        syntax.Arguments("INPUT", $"Captures, or folders of them. A capture is {CubeFormats.Inputs}.");

    private readonly PassedOver passed = new();

    public List<Capture> Captures => field ??= Discovery.Find(words(), outputFolder: null, passed);

    /// <summary>A folder gives a list however few captures it holds, so that scripts can rely on the result's form.</summary>
    public bool IsOneCapture => words() is [var word] && Captures is [var only] && only.Path == word;

    /// <summary><paramref name="bandKeys"/> are the lists in a finding's JSON that make a row of CSV for each band.</summary>
    public int Run(Terminal terminal, InputFlags reading, Func<Capture, Finding> look, string[] header, params string[] bandKeys)
    {
        if (IsOneCapture)
        {
            Finding only = look(Captures[0]);
            terminal.Warn(only.Warnings);
            return terminal.WithRows(new JsonArray(Named(Captures[0], only)), bandKeys).Result(only.Json, only.Tables);
        }

        reading.Given.Validate(Captures.Count);
        terminal.Warn(PassedOver.Warn(passed.Besides(reading.Given)));
        JsonArray found = [], failures = [];
        List<string[]> rows = [["Capture", .. header]];
        foreach (Capture capture in Captures)
        {
            try
            {
                Finding finding = capture.Problem is null ? look(capture) : throw new PushbroomException(capture.Problem);
                terminal.Warn(finding.Warnings.About(capture.Path));
                found.Add((JsonNode)Named(capture, finding));
                rows.Add([capture.Path, .. finding.Row]);
            }
            catch (Exception error) when (error is not OptionException)
            {
                string message = capture.Problem ?? CaptureProcessor.Describe(capture, error);
                terminal.Say($"error: {message}");
                failures.Add((JsonNode)new JsonObject { ["input"] = capture.Path, ["error"] = message });
            }
        }

        var json = new JsonObject { ["captures"] = found, ["failures"] = failures };
        terminal.WithRows(found, bandKeys).Result(json, found.Count > 0 ? rows : []);
        return failures.Count == 0 ? ExitCode.Done : ExitCode.BadData;
    }

    private static JsonObject Named(Capture capture, Finding finding)
    {
        JsonObject json = finding.Json.DeepClone().AsObject();
        json.Insert(0, "name", capture.Name);
        json.Insert(1, "input", capture.Path);
        return json;
    }
}
