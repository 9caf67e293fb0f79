using Pushbroom.Analysis;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Reads the sites for spectra: a table of stations, or the points and polygons of GeoJSON or a Shapefile.</summary>
internal static class SiteFile
{
    /// <summary>One site for each row, each point, and each feature that has polygons.</summary>
    public static List<SpectrumSite> Read(string path, List<Warning> warnings)
    {
        if (!VectorFile.Recognises(path))
        {
            return [.. PlaceFile.ReadTargets(path, warnings).Select(station => SpectrumSite.At(station.Place, station.Name))];
        }

        IReadOnlyList<VectorFeature> features = VectorFile.Read(path);
        string stem = Path.GetFileNameWithoutExtension(path);
        var sites = new List<SpectrumSite>();
        foreach ((int index, VectorFeature feature) in features.Index())
        {
            sites.AddRange(feature.Points.Select(point => SpectrumSite.At(point, feature.Name)));
            if (feature.Polygons.Count > 0)
            {
                string name = feature.Name ?? (features.Count > 1 ? Invariant($"{stem} {index + 1}") : stem);
                sites.Add(new SpectrumSite(name, Place: null, feature.Polygons));
            }
        }

        if (features.Any(feature => feature.Lines.Count > 0))
        {
            warnings.Add("lines-ignored", $"The lines in {Path.GetFileName(path)} were left out: they hold no area.");
        }

        return sites.Count > 0
            ? sites
            : throw new BadFileException(path, "it holds only lines", "Draw points or polygons, or buffer the lines.");
    }

    public static IEnumerable<string> FilesOf(string path) => VectorFile.Recognises(path) ? VectorFile.FilesOf(path) : [path];
}
