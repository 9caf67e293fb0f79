using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;
using Pushbroom.Formats.NetCdf;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Writes raw counts as HYPSO's ground segment does: with stamps and telemetry, and nothing derived from them.</summary>
internal static class HypsoL1aFile
{
    /// <summary>The global attributes and the <c>metadata/</c> tree of a capture.</summary>
    public static MetadataGroup Metadata(CubeInfo info, Telemetry telemetry, double[] stampsUnixS)
    {
        CaptureSettings capture = info.Capture!;
        var root = new MetadataGroup();
        root.Attributes["instrument"] = $"{capture.Instrument} Hyperspectral Imager";
        root.Attributes["processing_level"] = "L1A";
        root.Attributes["date_aquired"] = info.Acquired!.Value.ToString(); // So spelled in HYPSO's files.

        OrderedDictionary<string, object> config = root.Ensure("metadata/capture_config").Attributes;
        config["frame_count"] = new[] { info.Shape.Lines };
        config["exposure"] = new[] { capture.ExposureMs };
        config["fps"] = new[] { capture.LinesPerSecond!.Value };
        config["row_count"] = new[] { info.Shape.Samples * capture.RowsPerSample };
        config["column_count"] = new[] { info.Shape.Bands * capture.BinFactor };
        config["sample_div"] = new[] { capture.RowsPerSample };
        config["bin_factor"] = new[] { capture.BinFactor };
        config["aoi_x"] = new[] { capture.FirstColumn };
        config["aoi_y"] = new[] { capture.FirstRow };

        root.Ensure("metadata/timing").Variables["timestamps_srv"] = MetadataVariable.Vector("lines", stampsUnixS);
        HypsoMetadata.WriteRows(root.Ensure("metadata/adcs"), "adcssamples", telemetry.Positions);
        HypsoMetadata.WriteRows(root.Ensure("metadata/adcs"), "adcssamples", telemetry.Attitudes);
        return root;
    }

    /// <summary>Writes a cube of counts that carries such <see cref="Metadata"/>.</summary>
    public static void Write(Cube cube, string path)
    {
        CubeShape shape = cube.Info.Shape;
        using var file = new OutputFile(path, cube.Info.InputFiles);
        var writer = new Hdf5Writer(file);
        Dimension[] axes = [new("lines", shape.Lines), new("samples", shape.Samples), new("bands", shape.Bands)];
        Hdf5Node counts = writer.AddVariable("products/dn", StoredType.UInt16, axes, shape.LinesPerBlock);
        counts.Attributes["long_name"] = "sensor counts";
        counts.Attributes["units"] = "counts";
        cube.Run(new CountSink(counts.Numbers!, cube.Info.Encoding!));
        writer.AddGroup("", cube.Info.Metadata!);
        writer.Finish();
        file.Commit();
    }

    private sealed class CountSink(Hdf5Dataset counts, ValueEncoding encoding) : IBlockSink
    {
        public void Accept(LineBlock block)
        {
            using var stored = new Scratch<byte>(block.Values.Length * encoding.BytesPerValue);
            ValueCodec.Encode(encoding, block.Values, stored.Span);
            counts.Write(block.FirstLine, stored.Span);
        }
    }
}
