using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Reports;

/// <summary>
/// What a capture's page needs to be explored, which <c>explorer-capture.js</c> reads. It is written as a script, since that is
/// all that a page opened from a file may load.
/// </summary>
internal static class ExplorerData
{
    private const int FormatVersion = 1;

    // The attitude wobbles from line to line, while the slit is smooth.
    private const int MostPlacesAlong = 129, MostPlacesAcross = 17;

    private const string Opening = "var pushbroomCapture = ";

    /// <summary>Returns the file's name in the report's folder.</summary>
    public static string Write(CaptureFiles files, ReadOnlySpan<byte> script, IEnumerable<string> inputs)
    {
        string folder = files[CaptureFiles.ReportFolder];
        string name = OwnFile.Saying($"{files.Name}-explorer.js", Opening).NameIn(folder);
        OutputFile.WriteBytes(Path.Combine(folder, name), script, inputs);
        return name;
    }

    /// <summary>For a product that was made of <paramref name="inputPixels"/>.</summary>
    public static ArraySegment<byte> Script(ReducedCube reduced, Region inputPixels, CubeInfo product)
    {
        // The records go straight to UTF-8, since as JSON they would be copied several times.
        JsonObject description = Describe(reduced, inputPixels, product);
        byte[] head = Encoding.UTF8.GetBytes($"{Opening}{Json.Format(description)}pushbroomCapture.records = \"");
        ReadOnlySpan<byte> tail = "\";\n"u8;
        ArraySegment<byte> script =
            PooledBuffer.Take(head.Length + Base64.GetMaxEncodedToUtf8Length(reduced.Records.Count) + tail.Length);
        head.CopyTo(script.AsSpan());
        Base64.EncodeToUtf8(reduced.Records, script.AsSpan(head.Length), out _, out int written);
        tail.CopyTo(script.AsSpan(head.Length + written));
        return script;
    }

    private static JsonObject Describe(ReducedCube reduced, Region inputPixels, CubeInfo product)
    {
        QuicklookLayout layout = reduced.Layout;
        var classes = new JsonObject();
        foreach (Analysis.PixelClass entry in product.Legend)
        {
            classes[Invariant($"{entry.Number}")] = entry.Name;
        }

        return new JsonObject
        {
            ["format_version"] = FormatVersion,
            ["width"] = layout.Width,
            ["height"] = layout.Height,
            ["lines_run_right"] = layout.LinesRunRight,
            ["samples_are_reversed"] = layout.SamplesAreReversed,
            ["size"] = Json.Numbers(product.Shape.Lines, product.Shape.Samples),
            ["input_start"] = Json.Numbers(inputPixels.FirstLine, inputPixels.FirstSample),
            ["input_end"] = Json.Numbers(inputPixels.EndLine, inputPixels.EndSample),
            ["bands"] = product.Shape.Bands,
            ["wavelengths_nm"] = product.WavelengthsNm is { } wavelengthsNm ? Json.Numbers(wavelengthsNm) : null,
            ["units"] = product.Units,
            ["classes"] = classes,
            ["places"] = product.Geolocation is { } geolocation ? Places(geolocation) : null,
            ["kept_lines"] = Convert.ToBase64String(MemoryMarshal.AsBytes(reduced.Lines.AsSpan())),
            ["kept_samples"] = Convert.ToBase64String(MemoryMarshal.AsBytes(reduced.Samples.AsSpan())),
        };
    }

    /// <summary>Latitudes and longitudes on an even grid, from the middle of the first pixel to that of the last.</summary>
    private static JsonObject Places(Geolocation geolocation)
    {
        int rows = Math.Clamp(geolocation.Lines, 2, MostPlacesAlong);
        int columns = Math.Clamp(geolocation.Samples, 2, MostPlacesAcross);
        double lineStep = Math.Max(1, geolocation.Lines - 1) / (rows - 1.0);
        double sampleStep = Math.Max(1, geolocation.Samples - 1) / (columns - 1.0);
        double[] degrees = new double[2 * rows * columns];
        for (int node = 0; node < rows * columns; node++)
        {
            (int row, int column) = Math.DivRem(node, columns);
            GeodeticPoint? place = geolocation.PixelToGround(row * lineStep, column * sampleStep);
            degrees[2 * node] = place?.LatitudeDeg ?? double.NaN;
            degrees[2 * node + 1] = place?.LongitudeDeg ?? double.NaN;
        }

        return new JsonObject
        {
            ["size"] = Json.Numbers(rows, columns),
            ["steps"] = Json.Numbers(lineStep, sampleStep),
            ["degrees"] = Convert.ToBase64String(MemoryMarshal.AsBytes(degrees.AsSpan())),
        };
    }
}
