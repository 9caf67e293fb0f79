using Pushbroom.Fuzz;
using Pushbroom.Tests.Formats;
using SharpFuzz;

// The steps of tests/Fuzz/run. No code of the instrumented library may run before Fuzzer has set up its map.
switch (args)
{
    case ["instrument", var assembly]:
        Fuzzer.Instrument(assembly, _ => true, Options.Value);
        return 0;
    case ["seeds", var testData, var folder]:
        Seeds.Write(testData, folder);
        return 0;
    case ["fuzz", var target, var scratch]:
        Fuzzer.OutOfProcess.Run(input => FuzzTargets.Run(target, BytesOf(input), scratch));
        return 0;
    case ["replay", var target, var scratch, .. var files]:
        return Array.ConvertAll(files, file => Replay(target, file, scratch)).Contains(false) ? 1 : 0;
    default:
        Console.Error.WriteLine("Run this through tests/Fuzz/run.");
        return 2;
}

static byte[] BytesOf(Stream input)
{
    using var bytes = new MemoryStream();
    input.CopyTo(bytes);
    return bytes.ToArray();
}

static bool Replay(string target, string file, string scratch)
{
    try
    {
        FuzzTargets.Run(target, File.ReadAllBytes(file), scratch);
        return true;
    }
    catch (Exception error)
    {
        Console.WriteLine($"{file}\n{error}");
        return false;
    }
}
