using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>Numbers in rows and columns, stored row by row. A vector is one row.</summary>
internal sealed record NumberMatrix(int Rows, int Columns, double[] Values);

/// <summary>NumPy's archive of one vector or matrix. Pickled objects are never loaded.</summary>
internal static class NpzFile
{
    /// <summary>HYPSO's whole sensor in double precision is 19 MB.</summary>
    public const int MostMegabytes = 64;

    private const string DefaultEntry = "arr_0.npy";
    private const string Remedy = "Fetch it again, or save one numeric matrix with numpy.savez.";

    private static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static NumberMatrix Read(string path)
    {
        using FileStream file = InputFile.Open(path);
        try
        {
            using var archive = new ZipArchive(file, ZipArchiveMode.Read);
            ZipArchiveEntry entry = archive.Entries.Count == 1 ? archive.Entries[0] : archive.GetEntry(DefaultEntry)
                ?? throw new BadFileException(path, Invariant($"it holds {archive.Entries.Count} arrays, not one"), Remedy);
            if (entry.Length is < 0 or > MostMegabytes << 20)
            {
                throw new BadFileException(path, Invariant($"its array is past the limit of {MostMegabytes} MB"), Remedy);
            }

            using var bytes = new Scratch<byte>((int)entry.Length);
            using Stream stream = entry.Open();
            stream.ReadExactly(bytes.Span);

            // .NET's zip reader does not verify the checksum, and a flipped bit is a wrong coefficient.
            return Crc32.HashToUInt32(bytes.Span) == entry.Crc32
                ? ReadArray(path, bytes.Span)
                : throw new BadFileException(path, "it is damaged (its checksum is wrong)", Remedy);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new BadFileException(path, "it is not a whole NumPy .npz archive", Remedy, error);
        }
    }

    /// <summary>Writes values, row by row, as <c>numpy.savez</c> would. The same values always give the same bytes.</summary>
    public static void Write(string path, ReadOnlySpan<double> values, params int[] shape)
    {
        const int PrefixBytes = 10, HeaderBytes = 118; // Together a multiple of 64, as the format asks.
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, shape.Aggregate(1, (product, length) => product * length));
        string lengths = string.Concat(shape.Select(length => Invariant($"{length},")));
        string header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({lengths}), }}".PadRight(HeaderBytes - 1) + "\n";
        using var bytes = new MemoryStream(PrefixBytes + HeaderBytes + values.Length * sizeof(double) + 256);
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            ZipArchiveEntry entry = archive.CreateEntry(DefaultEntry, CompressionLevel.NoCompression);
            entry.LastWriteTime = new DateTimeOffset(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);
            using Stream stream = entry.Open();
            stream.Write([.. Magic, 1, 0, HeaderBytes, 0, .. Encoding.ASCII.GetBytes(header)]);
            stream.Write(MemoryMarshal.AsBytes(values));
        }

        OutputFile.WriteBytes(path, bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
    }

    /// <summary>The .npy format: a magic word, a version, a Python dictionary as text, and the values.</summary>
    internal static NumberMatrix ReadArray(string path, Span<byte> bytes)
    {
        if (bytes.Length < 12 || !bytes.StartsWith(Magic))
        {
            throw new BadFileException(path, "it holds no NumPy array", Remedy);
        }

        (int start, long length) = bytes[6] == 1
            ? (10, BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..]))
            : (12, BinaryPrimitives.ReadUInt32LittleEndian(bytes[8..]));
        int end = (int)Math.Min(start + length, bytes.Length);
        string header = Encoding.Latin1.GetString(bytes[start..end]).Replace(" ", "", StringComparison.Ordinal)
            .Replace('"', '\'');
        string type = Between(header, "'descr':'", '\'');
        (int rows, int columns) = Shape(path, Between(header, "'shape':(", ')'));
        double[] values = Values(path, type, bytes[end..], (long)rows * columns);
        bool isByColumn = header.Contains("'fortran_order':True", StringComparison.Ordinal);
        return new NumberMatrix(rows, columns, isByColumn ? Transposed(values, columns, rows) : values);
    }

    private static string Between(string text, string opening, char closing)
    {
        int start = text.IndexOf(opening, StringComparison.Ordinal);
        int end = start < 0 ? -1 : text.IndexOf(closing, start + opening.Length);
        return end < 0 ? "" : text[(start + opening.Length)..end];
    }

    private static (int Rows, int Columns) Shape(string path, string text)
    {
        static int Length(string digits) =>
            int.TryParse(digits.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out int length) ? length : 0;

        (int rows, int columns) = text.Split(',', StringSplitOptions.RemoveEmptyEntries) switch
        {
            [var only] => (1, Length(only)),
            [var first, var second] => (Length(first), Length(second)),
            _ => (0, 0),
        };
        return rows > 0 && columns > 0
            ? (rows, columns)
            : throw new BadFileException(path, $"its array, of shape {TextFile.Quote(text)}, is no vector or matrix", Remedy);
    }

    private static double[] Values(string path, string type, Span<byte> bytes, long count)
    {
        string code = type is ['<' or '>' or '|' or '=', .. var rest] ? rest : type;
        StoredType? stored = code switch
        {
            "f8" => StoredType.Float64,
            "f4" => StoredType.Float32,
            "i8" => StoredType.Int64,
            "i4" => StoredType.Int32,
            "i2" => StoredType.Int16,
            "i1" => StoredType.Int8,
            "u8" => StoredType.UInt64,
            "u4" => StoredType.UInt32,
            "u2" => StoredType.UInt16,
            "u1" => StoredType.UInt8,
            "f2" => null,
            _ => throw new BadFileException(path, $"its values, of type {TextFile.Quote(type)}, are not real numbers", Remedy),
        };
        int bytesPerValue = code[1] - '0';
        if (count != bytes.Length / bytesPerValue)
        {
            throw new BadFileException(path, "its array is not as long as its shape says", Remedy);
        }

        bytes = bytes[..((int)count * bytesPerValue)];
        StoredBytes.SwapOrder(bytes, type[0] == '>' ? bytesPerValue : 1);
        double[] values = GC.AllocateUninitializedArray<double>((int)count);
        if (stored is { } known)
        {
            StoredBytes.ToDoubles(known, bytes, values);
        }
        else
        {
            StoredBytes.ToDoubles<Half>(bytes, values);
        }

        return values;
    }

    private static double[] Transposed(double[] values, int rows, int columns)
    {
        double[] turned = new double[values.Length];
        Kernels.Transpose.Copy<double>(values, columns, rows, columns, turned);
        return turned;
    }
}
