using Pushbroom.Analysis;
using Pushbroom.Geometry;

namespace Pushbroom.Cubes;

/// <summary>What a cube's values measure.</summary>
public enum Quantity
{
    /// <summary>The file does not say.</summary>
    Unknown,

    /// <summary>Sensor counts.</summary>
    Counts,

    /// <summary>Spectral radiance at the sensor.</summary>
    Radiance,

    /// <summary>Reflectance.</summary>
    Reflectance,

    /// <summary>Rayleigh-corrected reflectance: molecular scattering and ozone are removed, and aerosol is not.</summary>
    Rhorc,

    /// <summary>The result of a formula of bands, such as a vegetation index.</summary>
    Index,

    /// <summary>The number of each pixel's class, or 0 for none.</summary>
    Classes,
}

/// <summary>Everything about a cube but its values. A stage derives its own from its input's, with <c>with</c>.</summary>
public sealed record CubeInfo
{
    internal const string RadianceUnits = "W m-2 um-1 sr-1";

    /// <summary>A cube of which only the size is known. <paramref name="source"/> names it in messages.</summary>
    public CubeInfo(string source, CubeShape shape)
    {
        Source = source;
        Shape = shape;
        Bands = [.. Enumerable.Repeat(new Band(), shape.Bands)];
        SensorShape = shape;
        SensorGrid = new PixelGrid(shape.Lines, shape.Samples);
    }

    /// <summary>The file it came from.</summary>
    public string Source { get; init; }

    /// <summary>Its size.</summary>
    public CubeShape Shape { get; private init; }

    /// <summary>One entry per band. Use <see cref="WithBands"/> to change their number.</summary>
    public IReadOnlyList<Band> Bands { get; init; }

    /// <summary>What the values measure.</summary>
    public Quantity Quantity { get; init; }

    /// <summary>Their unit, in UDUNITS spelling.</summary>
    public string? Units { get; init; }

    /// <summary>The value of no light. The signal is what lies above it.</summary>
    public double DarkLevel { get; init; }

    /// <summary>When the capture began.</summary>
    public Instant? Acquired { get; init; }

    /// <summary>Where the pixels lie, if that is known. It stays right through cropping and binning.</summary>
    public Geolocation? Geolocation { get; init; }

    /// <summary>Where water, land and cloud are, if a stage or the file has told. It follows cropping and binning too.</summary>
    public SurfaceLayer? Surface
    {
        get => (field?.Lines, field?.Samples) == (Shape.Lines, Shape.Samples) ? field : null;
        internal init;
    }

    /// <summary>How well control points placed it, if it was opened with any.</summary>
    public ControlPointResult? ControlPoints { get; init; }

    /// <summary>What came of aligning it, if it was opened with that option.</summary>
    public AlignmentResult? Alignment { get; init; }

    /// <summary>The stages applied so far, oldest first.</summary>
    public IReadOnlyList<string> History { get; init; } = [];

    /// <summary>What the user should know: repairs, assumptions, and what was left out and why.</summary>
    public IReadOnlyList<string> Warnings
    {
        get => TypedWarnings.Texts();
        init => TypedWarnings = TypedWarnings.ReplacedBy(value);
    }

    /// <summary>The same warnings, each with its kind.</summary>
    public IReadOnlyList<Warning> TypedWarnings { get; init; } = [];

    /// <summary>The band centres, or null unless every band has one.</summary>
    public IReadOnlyList<double>? WavelengthsNm =>
        Bands.All(band => band.WavelengthNm.HasValue) ? Bands.Select(band => band.WavelengthNm!.Value).ToArray() : null;

    /// <summary>The name of its file or folder, for messages and titles.</summary>
    internal string Name => Path.GetFileName(Path.TrimEndingDirectorySeparator(Source));

    /// <summary>Why telemetry gave the cube no places, as a clause for a message; null if it did or was not asked to.</summary>
    internal string? WhyUnplaced { get; init; }

    /// <summary>Which reflectance it holds, if any.</summary>
    internal ReflectanceKind Reflectance { get; init; }

    /// <summary>The names and colours of its classes, by rising number, as far as they are known.</summary>
    internal IReadOnlyList<PixelClass> Legend { get; init; } = [];

    /// <summary>The stored value from which a pixel is flagged as saturated.</summary>
    internal double? SaturationLevel { get; init; }

    /// <summary>How the values are stored, while they still are the file's own; null once a stage has changed them.</summary>
    internal ValueEncoding? Encoding { get; init; }

    internal CaptureSettings? Capture { get; init; }

    /// <summary>The lines' times, known even where the telemetry is not.</summary>
    internal LineClock? Clock { get; init; }

    /// <summary>What a raw capture has in place of an L1A file's telemetry.</summary>
    internal FoundTelemetry? OwnTelemetry { get; init; }

    /// <summary>The size as captured, which is the size of the calibration.</summary>
    internal CubeShape SensorShape { get; init; }

    /// <summary>Where these pixels lie among those captured.</summary>
    internal PixelGrid SensorGrid { get; init; }

    /// <summary>Whether the bands are no longer those captured.</summary>
    internal bool HasAlteredBands { get; init; }

    /// <summary>Whether values were interpolated, which smooths noise and flatters any SNR measured afterwards.</summary>
    internal bool IsResampled { get; init; }

    /// <summary>A NetCDF file's global attributes and <c>metadata/</c> tree, carried into products.</summary>
    internal MetadataGroup? Metadata { get; init; }

    /// <summary>Whether its file says that it was simulated.</summary>
    internal bool IsSimulated => Metadata?.Attributes.GetValueOrDefault("simulated") is "true";

    /// <summary>An ENVI header's other keys, in lower case, with their values as written.</summary>
    internal IReadOnlyDictionary<string, string> HeaderFields { get; init; } = new Dictionary<string, string>();

    /// <summary>Every file read to make this cube. None of them may be overwritten.</summary>
    internal IReadOnlyList<string> InputFiles { get; init; } = [];

    /// <summary>The same pixels with other bands.</summary>
    public CubeInfo WithBands(IReadOnlyList<Band> bands) =>
        this with { Shape = Shape with { Bands = bands.Count }, Bands = bands, HasAlteredBands = true };

    /// <summary>
    /// The same ground on other pixels: those of a region, each made of so many lines and samples. An incomplete last one is
    /// dropped. The geolocation and the lines' times follow.
    /// </summary>
    /// <exception cref="BadFileException">The region does not lie in the cube, or does not hold one new pixel.</exception>
    public CubeInfo WithPixels(Region region, int linesPerPixel = 1, int samplesPerPixel = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(linesPerPixel);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(samplesPerPixel);
        region.ThrowIfOutside(this);
        (int lines, int samples) = (region.Lines / linesPerPixel, region.Samples / samplesPerPixel);
        return lines > 0 && samples > 0
            ? On(new PixelGrid(lines, samples, region.FirstLine, region.FirstSample, linesPerPixel, samplesPerPixel))
            : throw Refusal(Invariant($"{region} holds no pixel of {linesPerPixel} x {samplesPerPixel}"), "Use smaller ones.");
    }

    /// <summary>The same, made from more files. None is overwritten, and a batch is redone when one changes.</summary>
    public CubeInfo WithInputFiles(params IEnumerable<string> paths) => this with { InputFiles = [.. InputFiles, .. paths] };

    /// <summary>The same, with one more warning of no particular kind.</summary>
    public CubeInfo WithWarning(string warning) => WithWarning(Warning.OtherKind, warning);

    /// <summary>The same, with one more warning. A kind is lower-case words joined by hyphens.</summary>
    public CubeInfo WithWarning(string kind, string text) =>
        this with { TypedWarnings = [.. TypedWarnings, new Warning(kind, text)] };

    /// <summary>The same, without the warnings of one kind.</summary>
    internal CubeInfo WithoutWarnings(string kind) =>
        this with { TypedWarnings = [.. TypedWarnings.Where(warning => warning.Kind != kind)] };

    /// <summary>The same ground after cropping or binning.</summary>
    internal CubeInfo On(PixelGrid grid) => this with
    {
        Shape = Shape with { Lines = grid.Lines, Samples = grid.Samples },
        SensorGrid = SensorGrid.Then(grid),
        Geolocation = Geolocation?.On(grid),
        Clock = Clock?.On(grid),
        Surface = Surface?.On(grid),
    };

    /// <summary>The same pixels, with one band that was worked out from their spectra.</summary>
    internal CubeInfo WithOneBand(string name, Quantity quantity, string? units) => WithBands([new Band { Name = name }]) with
    {
        Quantity = quantity,
        Units = units,
        DarkLevel = 0,
        SaturationLevel = null,
        Legend = [],
    };

    /// <summary>The same values, known to be the numbers of classes.</summary>
    internal CubeInfo AsLabels(IEnumerable<PixelClass> legend) => this with
    {
        Quantity = Quantity.Classes,
        Legend = [.. legend.DistinctBy(entry => entry.Number).OrderBy(entry => entry.Number)],
    };

    /// <summary>Refuses work that would compute with the numbers of classes, such as being <paramref name="done"/>.</summary>
    internal void ThrowIfLabels(string done)
    {
        if (Quantity == Quantity.Classes)
        {
            throw Refusal($"it holds classes, which cannot be {done}", "Do that to the spectra, and classify afterwards.");
        }
    }

    /// <summary>The usable band nearest to a wavelength, or null without wavelengths.</summary>
    internal int? NearestBand(double wavelengthNm)
    {
        int? nearest = null;
        double leastNm = double.PositiveInfinity;
        for (int band = 0; band < Bands.Count; band++)
        {
            if (Bands[band] is { IsBad: false, WavelengthNm: { } centreNm } && Math.Abs(centreNm - wavelengthNm) < leastNm)
            {
                (nearest, leastNm) = (band, Math.Abs(centreNm - wavelengthNm));
            }
        }

        return nearest;
    }

    /// <summary>The indices of the bands that are not bad; all of them if every one is.</summary>
    internal int[] UsableBands()
    {
        List<int> all = [], usable = [];
        for (int band = 0; band < Bands.Count; band++)
        {
            all.Add(band);
            if (!Bands[band].IsBad)
            {
                usable.Add(band);
            }
        }

        return [.. usable.Count > 0 ? usable : all];
    }

    internal BadFileException Refusal(string cause, string remedy) => new(Source, cause, remedy);
}
