using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Mapping;
using Pushbroom.Stages;
using Tomlyn;
using Tomlyn.Model;

namespace Pushbroom.Batch;

/// <summary>The stages and options of a batch, from a TOML file. Its paths count from its own folder.</summary>
/// <param name="Options">What to make of each capture.</param>
/// <param name="Inputs">The files and folders to process, if it names any.</param>
/// <param name="Output">The folder for the products, if it names one.</param>
public sealed record Recipe(ProcessOptions Options, IReadOnlyList<string> Inputs, string? Output)
{
    private const int FormatVersion = 1;

    /// <summary>Reads a recipe.</summary>
    /// <exception cref="BadFileException">It is not TOML, is of a newer format, or has a key or value that is wrong.</exception>
    public static Recipe Read(string path)
    {
        var table = new RecipeTable(path, "the recipe", Parse(path));
        if (table.Integer("format_version") is > FormatVersion and int version)
        {
            throw BadFileException.NewerFormat(path, version, FormatVersion);
        }

        try
        {
            var recipe = new Recipe(ReadOptions(table), table.Locations("inputs"), table.Location("output"));
            table.ThrowIfUnknownKeys();
            recipe.Options.ValidateValues();
            return recipe;
        }
        catch (OptionException error)
        {
            throw new BadFileException(path, "it has a value that is out of range", error.Message);
        }
    }

    private static TomlTable Parse(string path)
    {
        string text = TextFile.Read(path, mostMegabytes: 1);
        try
        {
            return TomlSerializer.Deserialize<TomlTable>(text) is { Count: > 0 } table
                ? table
                : throw new BadFileException(path, "the recipe is empty", "Check that it was saved, or leave it out.");
        }
        catch (TomlException error)
        {
            int line = error.Line ?? 1;
            string shown = TextFile.Quote(text.Split('\n').ElementAtOrDefault(line - 1)?.Trim() ?? "");
            string remedy = "Write each key once, as 'bin_lines = 3', with decimal points, and text in straight quotes "
                + "(single ones around a backslash).";
            throw new BadFileException(path, Invariant($"line {line}, {shown}, is not valid TOML"), remedy, error);
        }
    }

    private static ProcessOptions ReadOptions(RecipeTable table) => new()
    {
        Calibration = table.Location("calibration") is { } folder ? new CalibrationFolder(folder) : null,
        CorrectsSmile = table.Switch("smile") ?? true,
        Destripes = table.Switch("destripe") ?? true,
        Crop = table.Parsed("crop", Region.Parse),
        Stages = ReadChoices(table).Over(table.Tables("stages", "stage").Select(ReadStage)),
        SnrRegion = table.Parsed("region", Region.Parse),
        QuicklookWavelengthsNm = table.Numbers("rgb", 3),
        Compresses = table.Choice("compress", "deflate", "none") != "none",
        Map = ReadMap(table),
        Input = ReadInput(table),
    };

    private static StageChoices ReadChoices(RecipeTable table) => new()
    {
        Reflectance = ReadReflectanceKeys(table),
        Bands = table.Parsed("bands", SelectBands.Parse),
        BinLines = table.Integer("bin_lines"),
        BinSamples = table.Integer("bin_samples"),
        BinBands = table.Integer("bin_bands"),
        KeepBits = table.Integer("keep_bits"),
    };

    private static MosaicOptions? ReadMap(RecipeTable table)
    {
        MapCoordinates? grid = table.Choice<MapCoordinates>("map_grid");
        var map = new MosaicOptions
        {
            Coordinates = grid ?? MapCoordinates.Utm,
            ResolutionM = table.Number("map_resolution"),
            Bands = table.Parsed("map_bands", SelectBands.Parse)?.Indices,
        };
        return table.Switch("map") ?? (grid is not null || map != new MosaicOptions()) ? map : null;
    }

    private static InputOptions ReadInput(RecipeTable table) => new()
    {
        Variable = table.Text("variable"),
        Axes = table.Text("axes"),
        TelemetryFiles = table.Locations("telemetry"),
        TelemetryFormat = new TelemetryFormat
        {
            Frame = table.Choice<TelemetryFrame>("telemetry_frame"),
            Units = table.Choice<LengthUnit>("telemetry_units"),
            QuaternionOrder = table.Choice<QuaternionOrder>("quaternion_order"),
        },
        TleFile = table.Location("tle"),
        Satellite = table.Text("satellite"),
        CameraFile = table.Location("camera"),
        TimeOffsetS = table.Number("time_offset") ?? 0,
        Boresight = table.Numbers("boresight", 3) is [var roll, var pitch, var yaw] ? new EulerAngles(roll, pitch, yaw) : null,
        Ut1MinusUtcS = table.Number("ut1_utc"),
        GroundHeightM = table.Number("height"),
        ControlPointsFile = table.Location("gcps"),
        ControlPointsDirection = table.Choice<SlitDirection>("gcps_direction"),
    };

    private static IStage ReadStage(RecipeTable table)
    {
        IStage stage = table.Choice("name", "crop", "reflectance", "bands", "restore", "bin", "round") switch
        {
            "crop" => new Crop(table.Parsed("region", Region.Parse) ?? throw table.Missing("region")),
            "reflectance" => ReadReflectance(table),
            "bands" => table.Parsed("bands", SelectBands.Parse) ?? throw table.Missing("bands"),
            "restore" => ReadRestore(table),
            "bin" => new Bin(table.Integer("lines") ?? 1, table.Integer("samples") ?? 1, table.Integer("bands") ?? 1),
            "round" => new RoundMantissa(table.Integer("keep_bits") ?? throw table.Missing("keep_bits")),
            _ => throw table.Missing("name"),
        };
        table.ThrowIfUnknownKeys(" The recipe's own keys go above the first [[stages]].");
        return stage;
    }

    private static Reflectance? ReadReflectanceKeys(RecipeTable table) =>
        (table.Switch("reflectance"), ReadReflectance(table)) switch
        {
            (true, var stage) => stage,
            (false, _) or (null, { Spectrum: null, SolarZenithDeg: null, RadianceUnits: null }) => null,
            _ => throw table.Missing("reflectance"),
        };

    private static Reflectance ReadReflectance(RecipeTable table) => new()
    {
        Spectrum = table.Location("solar_spectrum") is { } file ? SolarSpectrumFile.Read(file) : null,
        SolarZenithDeg = table.Number("solar_zenith"),
        RadianceUnits = table.Text("radiance_units"),
        IsOptional = true,
    };

    private static Restore ReadRestore(RecipeTable table) =>
        new(table.Number("psf") ?? throw table.Missing("psf"), table.Number("to") ?? throw table.Missing("to"))
        {
            MostNoiseGain = table.Number("max_noise_gain") ?? Restore.DefaultNoiseGain,
            LineSpacingM = table.Number("line_spacing"),
        };
}
