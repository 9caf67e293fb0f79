using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.Unicode;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri.Dbf;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;
using NetTopologySuite.IO.Esri.Shp.Readers;
using Pushbroom.Geometry;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Pushbroom.Formats;

/// <summary>Reads a Shapefile: shapes (.shp), their coordinate system (.prj) and their attributes (.dbf).</summary>
internal sealed class ShapefileReader(string path, CoordinateSystem? system)
{
    private const int HeaderBytes = 100;

    private static readonly string[] Companions = [".prj", ".dbf", ".cpg"];

    public static bool Recognises(string path) => path.EndsWith(".shp", StringComparison.OrdinalIgnoreCase);

    public static IEnumerable<string> FilesOf(string path) =>
        Companions.Select(ending => Beside(path, ending)).OfType<string>().Prepend(path);

    public static List<VectorFeature> Read(string path)
    {
        List<Shape> shapes = Parse(path, ReadShapes);
        var reader = new ShapefileReader(path, SystemOf(Beside(path, ".prj")));
        List<VectorFeature> features = shapes.ConvertAll(reader.Feature);
        return Beside(path, ".dbf") is { } table
            ? Parse(table, stream => WithAttributes(features, stream, EncodingOf(Beside(path, ".cpg"))))
            : features;
    }

    private static string? Beside(string path, string ending) =>
        Array.Find([Path.ChangeExtension(path, ending), Path.ChangeExtension(path, ending.ToUpperInvariant())], File.Exists);

    /// <summary>The library reports damage by whatever exception it happens to meet.</summary>
    private static T Parse<T>(string path, Func<MemoryStream, T> read)
    {
        ArraySegment<byte> bytes = InputFile.ReadAll(path, VectorFile.MostMegabytes);
        try
        {
            return read(new MemoryStream(bytes.Array!, 0, bytes.Count, writable: false, publiclyVisible: true));
        }
        catch (Exception error) when (error is not PushbroomException)
        {
            throw new BadFileException(path, "it is cut short, damaged or not of a Shapefile", "Export the layer again.", error);
        }
    }

    private static List<Shape> ReadShapes(MemoryStream stream)
    {
        long statedBytes = 2L * BinaryPrimitives.ReadInt32BigEndian(stream.GetBuffer().AsSpan(24));
        ArgumentOutOfRangeException.ThrowIfLessThan(stream.Length, Math.Max(HeaderBytes, statedBytes));

        // A shore that touches itself is no valid polygon, and serves all the same.
        var options = new ShapefileReaderOptions { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes };
        using ShpReader reader = Shp.OpenRead(stream, options);
        var shapes = new List<Shape>();
        while (reader.Read())
        {
            shapes.Add(reader.Geometry);
        }

        return shapes;
    }

    private static List<VectorFeature> WithAttributes(List<VectorFeature> features, MemoryStream stream, Encoding? encoding)
    {
        using var table = new DbfReader(stream, encoding ?? EncodingOf(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        ArgumentOutOfRangeException.ThrowIfNotEqual(table.RecordCount, features.Count);
        var kept = new List<VectorFeature>();
        foreach (VectorFeature feature in features)
        {
            if (table.Read(out IAttributesTable row, out bool isDeleted) && !isDeleted)
            {
                Array.ForEach(row.GetNames(), key => feature.AddAttribute(key, TextOf(row[key])));
                kept.Add(feature);
            }
        }

        return kept;
    }

    /// <summary>Null where the table's mark names a code page. Most are marked with none, or with "that of the system".</summary>
    private static Encoding? EncodingOf(ReadOnlySpan<byte> table)
    {
        const int HeaderLengthAt = 8, MarkAt = 29, SystemPage = 0x57;
        bool isUtf8 = Utf8.IsValid(table[BinaryPrimitives.ReadUInt16LittleEndian(table[HeaderLengthAt..])..]);
        return table[MarkAt] is 0 or SystemPage ? isUtf8 ? Encoding.UTF8 : Encoding.Latin1 : null;
    }

    private static string? TextOf(object? value) => value is DateTime date
        ? date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
        : Convert.ToString(value, CultureInfo.InvariantCulture);

    /// <summary>The code page that a .cpg file names. Null without one that is known.</summary>
    private static Encoding? EncodingOf(string? path)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        string name = path is null ? "" : TextColumn.KeyOf(TextFile.Read(path, mostMegabytes: 1));
        return Array.Find(Encoding.GetEncodings(), known =>
            name == TextColumn.KeyOf(known.Name) || name.TrimStart("ansicp".ToCharArray()) == Invariant($"{known.CodePage}"))
            ?.GetEncoding();
    }

    private static CoordinateSystem? SystemOf(string? path) => path is null
        ? null
        : CoordinateSystem.FromWkt(TextFile.Read(path, mostMegabytes: 1).Trim()) ?? throw new BadFileException(
            path, "it names a coordinate system that is not known", "Export the layer again in WGS 84 (EPSG:4326).");

    private VectorFeature Feature(Shape shape)
    {
        var feature = new VectorFeature();
        for (int i = 0; shape is { IsEmpty: false } && i < shape.NumGeometries; i++)
        {
            switch (shape.GetGeometryN(i))
            {
                case Polygon polygon:
                    feature.AddPolygon(polygon.Holes.Prepend(polygon.Shell).Select(Places));
                    break;
                case LineString line:
                    feature.AddLine(Places(line));
                    break;
                case var point:
                    feature.Points.AddRange(Places(point));
                    break;
            }
        }

        return feature;
    }

    private GeodeticPoint[] Places(Shape shape) => Array.ConvertAll(shape.Coordinates, point => Place(point.X, point.Y));

    private GeodeticPoint Place(double x, double y)
    {
        bool fitsDegrees = Math.Abs(x) <= 360 && Math.Abs(y) <= 90;
        GeodeticPoint? place = system is not null ? system.ToPlace(x, y) : fitsDegrees ? new GeodeticPoint(y, x) : null;
        return place ?? throw new BadFileException(
            path,
            Invariant($"its point ({x}, {y}) is not a place on the Earth"),
            system is null ? "Put its .prj file beside it; without one it is read as degrees." : "Check its .prj file.");
    }
}
