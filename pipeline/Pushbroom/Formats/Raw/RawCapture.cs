using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>What a raw capture's sidecars and telemetry files say of its cube.</summary>
/// <param name="source">The input as it was named.</param>
/// <param name="folder">The capture's folder.</param>
/// <param name="config">Its settings, which lie among its sidecars.</param>
/// <param name="options">How to read its telemetry.</param>
internal sealed class RawCapture(string source, string folder, CaptureConfig config, InputOptions options)
{
    private const string ConfigName = CaptureConfig.FileName;

    public CubeInfo Describe(CubeShape shape)
    {
        string sidecars = Path.GetDirectoryName(Path.GetFullPath(config.Path))!;
        var warnings = new List<Warning>();
        var stamps = RawStamps.Read(sidecars, shape.Lines, warnings);
        CaptureSettings settings = config.Settings(shape.Samples);
        LineClock? clock = stamps is null
            ? null
            : ClockFit.Fit(stamps.UnixSeconds, settings.LinesPerSecond, settings.ExposureMs / 1000, warnings);
        if (stamps is not null && clock is null)
        {
            warnings.Add("no-line-times", $"{Path.GetFileName(stamps.Path)} holds no usable times, so the lines have none.");
        }

        Instant? acquired = clock?.TimeAt(0);
        settings = settings with { IsHypso2 = IsHypso2(acquired, warnings) };
        (FoundTelemetry? telemetry, string[] telemetryFiles) = OwnTelemetry.Read(folder, sidecars, options, warnings);
        return settings.DescribeCounts(source, shape) with
        {
            Clock = clock,
            Acquired = acquired,
            TypedWarnings = warnings,
            Metadata = Metadata(settings, shape, stamps, acquired),
            OwnTelemetry = telemetry,
            InputFiles = stamps is null ? [config.Path, .. telemetryFiles] : [config.Path, stamps.Path, .. telemetryFiles],
        };
    }

    /// <summary>
    /// The sidecars do not name the satellite, whose bands lie 8 nm from the other's, so the choice is always told.
    /// </summary>
    private bool IsHypso2(Instant? acquired, List<Warning> warnings)
    {
        const double Hypso2LaunchUnixS = 1723766400; // 16 August 2024.
        if (config.Text("satellite") is { } stated)
        {
            return TextColumn.KeyOf(stated) is ("hypso1" or "hypso2") and var name
                ? name == "hypso2"
                : throw new BadFileException(
                    config.Path, $"'satellite' is {TextFile.Quote(stated)}", "Write HYPSO-1 or HYPSO-2.");
        }

        if (acquired?.UnixSeconds < Hypso2LaunchUnixS)
        {
            warnings.Add("satellite-assumed", "The capture is taken to be HYPSO-1's, since it is from before HYPSO-2's launch.");
            return false;
        }

        bool isHypso2 = Path.GetFileName(folder).ToLowerInvariant().Replace("hypso-", "hypso", StringComparison.Ordinal)
            .Replace("hypso_", "hypso", StringComparison.Ordinal).Split('_', '-', ' ', '.').Any(word => word is "hypso2" or "h2");
        warnings.Add(
            "satellite-assumed",
            isHypso2
                ? $"The capture is taken to be HYPSO-2's, from its folder's name. "
                    + $"If not, add 'satellite = HYPSO-1' to {ConfigName}."
                : $"The capture is assumed to be HYPSO-1's. If it is not, add 'satellite = HYPSO-2' to {ConfigName}.");
        return isHypso2;
    }

    /// <summary>What an L1A file would hold, so that products keep HYPSO's layout.</summary>
    private MetadataGroup Metadata(CaptureSettings settings, CubeShape shape, RawStamps? stamps, Instant? acquired)
    {
        var root = new MetadataGroup();
        root.Attributes["instrument"] = $"{settings.Instrument} Hyperspectral Imager";
        root.Attributes["processing_level"] = "L1A";
        if (config.Text("simulated") is "true")
        {
            root.Attributes["simulated"] = "true";
        }

        config.CopyTo(root.Ensure("metadata/capture_config"), settings, shape.Lines);
        if (stamps is not null && acquired is { } start)
        {
            root.Attributes["date_aquired"] = start.ToString(); // So spelled in HYPSO's files.
            root.Ensure("metadata/timing").Variables["timestamps_srv"] = MetadataVariable.Vector("lines", stamps.UnixSeconds);
        }

        return root;
    }
}
