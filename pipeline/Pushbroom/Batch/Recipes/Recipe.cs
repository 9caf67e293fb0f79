using Pushbroom.Formats;

namespace Pushbroom.Batch;

/// <summary>The stages and options of a batch, from a TOML file. Its paths count from its own folder.</summary>
/// <param name="Options">What to make of each capture.</param>
/// <param name="Inputs">The files and folders to process, if it names any.</param>
/// <param name="Output">The folder for the products, if it names one.</param>
public sealed record Recipe(ProcessOptions Options, IReadOnlyList<string> Inputs, string? Output)
{
    internal static readonly OptionKey OutputKey = new("output", nameof(Output), "DIR", "The folder for the products.");

    private const int FormatVersion = 1;

    private static readonly OptionKey InputsKey = new("inputs", nameof(Inputs), "INPUT", "The files and folders to process.");
    private static readonly OptionKey StagesKey = new("stages", nameof(Options.Stages), "TABLE", "The stages, in order.");

    /// <summary>Reads a recipe.</summary>
    /// <exception cref="BadFileException">It is not TOML, is of a newer format, or has a key or value that is wrong.</exception>
    public static Recipe Read(string path) => Read(path, []);

    /// <summary>The recipe that flags make, over that of a file if there is one.</summary>
    internal static Recipe Read(string? path, IOptionSource[] flags)
    {
        TomlOptions? file = path is null
            ? null
            : TomlOptions.Read(path, "the recipe", FormatVersion, [InputsKey, OutputKey, StagesKey, .. ProcessKeys.All]);
        var given = new OptionValues(file is null ? flags : [.. flags, file]) { IsForBatch = true };
        return given.Read(values => new Recipe(
            ProcessKeys.Read(values, file?.Stages(StagesKey) ?? []), values.Locations(InputsKey), values.Location(OutputKey)));
    }
}
