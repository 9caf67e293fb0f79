using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>What the heights of a model are measured from.</summary>
public enum HeightDatum
{
    /// <summary>Sea level, taken as the EGM96 geoid: SRTM, ASTER, Copernicus and most national models.</summary>
    Geoid,

    /// <summary>The WGS 84 ellipsoid: ArcticDEM, REMA and TanDEM-X.</summary>
    Ellipsoid,
}

/// <summary>The part of the user's height model that lies around one capture.</summary>
internal sealed class HeightModel
{
    private const string VoidsKind = "dem-voids";
    private const string BeyondKind = "beyond-dem";

    // For a correction of the attitude, and for rays that come in low.
    private const double MarginM = 100e3;
    private const int RaysPerLine = 64;

    // An overview serves if a pixel is so many of its cells long. Up to two seconds of arc, it rounds off only a few metres.
    private const int OverviewCellsPerPixel = 4;
    private const double MostOverviewCellM = 2 * HeightLattice.FineEnoughM;

    private readonly string name;
    private readonly ModelTerrain terrain;

    private HeightModel(string path, ModelTerrain terrain) =>
        (name, this.terrain) = (Path.GetFileName(Path.TrimEndingDirectorySeparator(path)), terrain);

    /// <summary>Null if no model is asked for, or the cube has no places. No height is read yet.</summary>
    public static HeightModel? Around(Geolocation? places, InputOptions options)
    {
        if (options.HeightModel is not { } path)
        {
            return null;
        }

        string[] files = FilesOf(path);
        if (places is null || Footprint.Of(places) is not { } footprint)
        {
            return null;
        }

        GeoBox box = GeoBox.Around(footprint.Ring, MarginM);
        var pages = new PageCache();
        double pixelM = GroundSampling.Of(places) is { } sampling ? Math.Max(sampling.AlongM, sampling.AcrossM) : 0;
        double mostCellM = Math.Clamp(pixelM / OverviewCellsPerPixel, HeightLattice.FineEnoughM, MostOverviewCellM);
        HeightTile[] tiles = [.. files.SelectMany(file => TilesOf(file, box, mostCellM, pages))];
        HeightLattice lattice = tiles.Select(tile => HeightLattice.Like(tile, box)).MaxBy(like => like.RowsPerDeg)
            ?? new HeightLattice(box, 1, 1);
        bool isAboveGeoid = options.HeightModelDatum != HeightDatum.Ellipsoid;
        double seaM = Geoid.HeightM(box.Middle.LatitudeDeg, box.Middle.LongitudeDeg);
        double levelM = (options.GroundHeightM ?? seaM) - (isAboveGeoid ? seaM : 0);
        var grid = new HeightGrid(tiles, lattice, levelM, new CodeStore().Reserve);
        return new HeightModel(path, new ModelTerrain(grid, isAboveGeoid));
    }

    /// <summary>An aligned capture lies on other ground, so what was filled is told anew.</summary>
    public static CubeInfo AfterTurn(CubeInfo info, InputOptions options) =>
        info is { Alignment.IsAligned: true, Geolocation: SensorModel { Corrections.Terrain: ModelTerrain terrain } }
            ? new HeightModel(options.HeightModel!, terrain).Finish(info.WithoutWarnings(VoidsKind).WithoutWarnings(BeyondKind))
            : info;

    /// <summary>Lets a sensor model's rays meet the terrain. This comes before any correction of its attitude.</summary>
    public CubeInfo Under(CubeInfo info) => info with
    {
        Geolocation = info.Geolocation is SensorModel model
            ? model.With(model.Corrections with { Terrain = terrain })
            : info.Geolocation,
        InputFiles = [.. info.InputFiles.Union(terrain.Grid.Tiles.Select(tile => tile.Path))],
    };

    /// <summary>After control points: gives heights to places that no rays lead to, and warns of what was filled.</summary>
    public CubeInfo Finish(CubeInfo info)
    {
        Geolocation places = info.Geolocation!;
        if (places is not SensorModel)
        {
            double AboveSeaM(PixelPosition pixel, GeodeticPoint place) =>
                terrain.HeightAtM(place) - Geoid.HeightM(place.LatitudeDeg, place.LongitudeDeg);
            info = info.WithWarning(
                "dem-heights-only",
                "The places do not come from telemetry, so the height model gives their heights but moves none.");
            info = info with { Geolocation = new HeightedGeolocation(places, AboveSeaM) };
        }

        (double voids, double beyond) = FilledShares(places);
        foreach (HeightTile tile in terrain.Grid.Tiles)
        {
            tile.ReleaseMemory();
        }

        static string Share(double share) => share < 0.001 ? "Under 0.1%" : Invariant($"{100 * share:0.#}%");
        info = voids == 0 ? info : info.WithWarning(
            VoidsKind,
            $"{Share(voids)} of the capture lies on voids of the height model {name}, which are filled from around them.");
        return beyond == 0 ? info : info.WithWarning(
            BeyondKind,
            $"{Share(beyond)} of the capture lies beyond the height model {name}. The ground there eases to sea level, "
            + $"or to {InputKeys.Height} if that is given.");
    }

    private static string[] FilesOf(string path)
    {
        if (!Directory.Exists(path))
        {
            _ = InputFile.Length(path);
            return [path];
        }

        static bool IsTile(string file) => !Path.GetFileName(file).StartsWith('.')
            && (HgtHeights.Recognises(file) || GeoTiffHeights.Recognises(file));
        return Array.FindAll(InputFile.FilesIn(path), IsTile) is { Length: > 0 } files
            ? files
            : throw new BadFileException(path, "it holds no .hgt or .tif tiles", "Put them directly in the folder, unpacked.");
    }

    private static HeightTile[] TilesOf(string path, GeoBox box, double mostCellM, PageCache pages)
    {
        bool isHgt = HgtHeights.Recognises(path);
        if (isHgt && !HgtHeights.SquareOf(path).Overlaps(box))
        {
            return [];
        }

        HeightFile file = isHgt ? HgtHeights.Open(path) : GeoTiffHeights.Open(path, box.Middle, mostCellM);
        return Array.FindAll(PagedTile.Of(new PagedFile(file, box.Middle), pages), tile => tile.Box.Overlaps(box));
    }

    /// <summary>
    /// Threads work in pairs, from the two ends of a stretch until they meet. So neither waits for the other, and the pages where
    /// they meet are loaded once.
    /// </summary>
    private static void ForEachLine(int lines, Action<int> work)
    {
        int threads = Math.Min(Parallelism.Threads, 8);
        int[] taken = new int[(threads + 1) / 2];
        Parallelism.For(threads, thread =>
        {
            int stretch = thread / 2;
            (int first, int end) = (stretch * lines / taken.Length, (stretch + 1) * lines / taken.Length);
            for (int done = 0; Interlocked.Increment(ref taken[stretch]) <= end - first; done++)
            {
                work(thread % 2 == 0 ? first + done : end - 1 - done);
            }
        });
    }

    /// <summary>From some pixels of every line. It also reads the blocks under the capture, on all cores.</summary>
    private (double Voids, double Beyond) FilledShares(Geolocation places)
    {
        int step = Math.Max(1, places.Samples / RaysPerLine);
        Geolocation sparse = places.On(new PixelGrid(places.Lines, places.Samples / step, SamplesPerPixel: step));
        (int placed, int voids, int beyond) = (0, 0, 0);
        using var ofThread = new ThreadLocal<NavigationLine>(() => new NavigationLine(sparse.Samples));
        ForEachLine(sparse.Lines, line =>
        {
            NavigationLine located = ofThread.Value!;
            sparse.Locate(line, located);

            // The sparse pixels stop short of the line's ends. A block that is left for later would load its pages again.
            _ = (places as SensorModel)?.PixelToEarth(line, -0.5);
            _ = (places as SensorModel)?.PixelToEarth(line, places.Samples - 0.5);

            (int onLine, int inVoids, int outside) = Count(located);
            Interlocked.Add(ref placed, onLine);
            Interlocked.Add(ref voids, inVoids);
            Interlocked.Add(ref beyond, outside);
        });
        return (voids / Math.Max(1.0, placed), beyond / Math.Max(1.0, placed));
    }

    private (int Placed, int Voids, int Beyond) Count(NavigationLine line)
    {
        (int placed, int voids, int beyond) = (0, 0, 0);
        for (int sample = 0; sample < line.LatitudeDeg.Length; sample++)
        {
            var place = new GeodeticPoint(line.LatitudeDeg[sample], line.LongitudeDeg[sample]);
            if (!double.IsNaN(place.LatitudeDeg))
            {
                placed++;
                if (terrain.Grid.IsFilled(place))
                {
                    (terrain.Grid.IsInModel(place) ? ref voids : ref beyond)++;
                }
            }
        }

        return (placed, voids, beyond);
    }
}
