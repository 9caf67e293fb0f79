using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>What an ENVI header says about the bytes of its binary.</summary>
internal static class EnviLayout
{
    /// <summary>The keys that describe one binary only, and so are never carried to another.</summary>
    public static readonly string[] Keys =
    [
        "samples", "lines", "bands", "header offset", "data type", "interleave", "byte order", "data ignore value",
        "file compression", "major frame offsets", "minor frame offsets",
    ];

    /// <summary>GDAL opens no smaller binary, so a cube of one byte is padded.</summary>
    public const int LeastFileBytes = 2;

    private const long MostPaddingBytes = 1L << 40;

    private static readonly (int Code, StoredType Type)[] Types =
    [
        (1, StoredType.UInt8), (2, StoredType.Int16), (3, StoredType.Int32), (4, StoredType.Float32), (5, StoredType.Float64),
        (12, StoredType.UInt16), (13, StoredType.UInt32), (14, StoredType.Int64), (15, StoredType.UInt64),
    ];

    /// <summary>ENVI's number for a type, or null for signed bytes, which it lacks.</summary>
    public static int? CodeOf(StoredType type) =>
        Array.Find(Types, entry => entry.Type == type) is ( > 0 and int code, _) ? code : null;

    public static (FlatLayout Layout, ValueEncoding Encoding) Read(EnviHeader header)
    {
        if (header.Text("file type") is { } kind
            && TextColumn.KeyOf(kind) is "tiff" or "envimetafile" or "hdf5" or "hdfsd" or "jpeg2000")
        {
            throw header.Refusal(
                $"it describes a file of type {TextFile.Quote(kind)}, not flat values",
                "Convert it with gdal_translate -of ENVI.");
        }

        var shape = CubeShape.Checked(
            header.Path, header.Required("lines"), header.Required("samples"), header.Required("bands"));
        var encoding = new ValueEncoding(TypeOf(header), header.Number("data ignore value"));
        var layout = new FlatLayout(shape, encoding.BytesPerValue, InterleaveOf(header, shape))
        {
            OffsetBytes = header.WholeNumber("header offset") ?? 0,
            LinePadding = Padding(header, "major frame offsets"),
            IsBigEndian = header.WholeNumber("byte order") switch
            {
                null or 0 => false,
                1 => true,
                var other =>
                    throw header.Refusal(Invariant($"'byte order' is {other}"), "Write 0 for little-endian or 1 for big-endian."),
            },
        };
        if (layout.OffsetBytes > MostPaddingBytes)
        {
            throw header.Refusal(
                Invariant($"'header offset' is {layout.OffsetBytes}, past the limit of {MostPaddingBytes} bytes"));
        }

        if (Padding(header, "minor frame offsets") != (0, 0)
            || (layout.LinePadding != (0, 0) && layout.Interleave == Interleave.Bsq))
        {
            throw header.Refusal(
                "it has frame offsets within its lines or bands, which are not read", "Save it again from ENVI without them.");
        }

        return (layout, encoding);
    }

    private static StoredType TypeOf(EnviHeader header)
    {
        long code = header.Required("data type");
        if (code is 6 or 9)
        {
            throw header.Refusal("its values are complex numbers", "Save their magnitude or real part as a cube of its own.");
        }

        return Array.FindIndex(Types, entry => entry.Code == code) is >= 0 and int index
            ? Types[index].Type
            : throw header.Refusal(Invariant($"'data type' is {code}"), "ENVI's real types are 1 to 5 and 12 to 15.");
    }

    private static Interleave InterleaveOf(EnviHeader header, CubeShape shape)
    {
        string? stated = header.Text("interleave");
        if (stated is null && shape.Bands > 1)
        {
            header.Warnings.Add("interleave-assumed", "The header does not give 'interleave'; ENVI's default, bsq, is assumed.");
        }

        return stated?.ToLowerInvariant() switch
        {
            "bip" => Interleave.Bip,
            "bil" => Interleave.Bil,
            "bsq" or null => Interleave.Bsq,
            _ => throw header.Refusal($"'interleave' is {TextFile.Quote(stated)}", "Write bip, bil or bsq."),
        };
    }

    private static (long Before, long After) Padding(EnviHeader header, string key) => header.Text(key) is null
        ? (0, 0)
        : header.Numbers(key, 2) is [>= 0 and < 1e9 and var before, >= 0 and < 1e9 and var after]
            ? ((long)before, (long)after)
            : throw header.Refusal($"'{key}' is not two counts of bytes");
}
