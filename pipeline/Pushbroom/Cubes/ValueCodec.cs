using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Pushbroom.Kernels;

namespace Pushbroom.Cubes;

/// <summary>Between stored numbers and the single-precision values that stages work on.</summary>
internal static class ValueCodec
{
    /// <summary>Gives the physical values of whole pixels. No-data and infinities become NaN.</summary>
    public static void Decode(ValueEncoding encoding, ReadOnlySpan<byte> stored, Span<float> values)
    {
        (double noData, double tolerance) = (encoding.NoData ?? double.NaN, encoding.NoDataTolerance);
        if (encoding.Type == StoredType.UInt16)
        {
            Conversion.FromCounts(MemoryMarshal.Cast<byte, ushort>(stored), (float)noData, values);
        }
        else
        {
            Widen(encoding.Type, stored, values);
            Conversion.MarkNoData(values, (float)(noData - tolerance), (float)(noData + tolerance));
        }

        if (encoding.OtherNoData is { } other)
        {
            Conversion.MarkNoData(values, (float)other, (float)other);
        }

        encoding.ValidRange?.Blank(values);
        if (encoding.AlphaBand is { } alpha)
        {
            MaskTransparent(values, alpha);
        }

        if (encoding.PerBand is { } packing)
        {
            packing.Unpack(values);
        }
        else if (encoding.IsScaled)
        {
            TensorPrimitives.Multiply(values, (float)encoding.Scale, values);
            TensorPrimitives.Add(values, (float)encoding.Offset, values);
        }
    }

    /// <summary>
    /// The encoding that a cube's blocks are written in: 16 bits for classes and for untouched counts, else single precision.
    /// </summary>
    public static ValueEncoding ForWriting(CubeInfo info) => info switch
    {
        { Encoding: { Type: StoredType.UInt16, IsScaled: false, AlphaBand: null } counts }
            when counts.ValidRange is null || counts.NoData is not null => counts,
        { Quantity: Quantity.Classes, Legend: [_, ..] } => new ValueEncoding(StoredType.UInt16, ushort.MaxValue),
        _ => ValueEncoding.Float32,
    };

    /// <summary>The inverse of <see cref="Decode"/> for an encoding from <see cref="ForWriting"/>, or for bytes.</summary>
    public static void Encode(ValueEncoding encoding, ReadOnlySpan<float> values, Span<byte> stored)
    {
        float noData = (float)(encoding.NoData ?? 0);
        if (encoding.Type == StoredType.UInt16)
        {
            Conversion.ToCounts(values, noData, MemoryMarshal.Cast<byte, ushort>(stored));
        }
        else if (encoding.Type == StoredType.UInt8)
        {
            for (int index = 0; index < values.Length; index++)
            {
                stored[index] = (byte)(float.IsNaN(values[index]) ? noData : values[index]);
            }
        }
        else
        {
            MemoryMarshal.AsBytes(values).CopyTo(stored);
        }
    }

    private static void MaskTransparent(Span<float> values, int lastBand)
    {
        for (int start = 0; start < values.Length; start += lastBand + 1)
        {
            if (values[start + lastBand] == 0)
            {
                values.Slice(start, lastBand).Fill(float.NaN);
            }
        }
    }

    private static void Widen(StoredType type, ReadOnlySpan<byte> stored, Span<float> values)
    {
        switch (type)
        {
            case StoredType.UInt8: Widen<byte>(stored, values); break;
            case StoredType.Int8: Widen<sbyte>(stored, values); break;
            case StoredType.Int16: Conversion.FromSigned(MemoryMarshal.Cast<byte, short>(stored), values); break;
            case StoredType.UInt32: Widen<uint>(stored, values); break;
            case StoredType.Int32: Widen<int>(stored, values); break;
            case StoredType.UInt64: Widen<ulong>(stored, values); break;
            case StoredType.Int64: Widen<long>(stored, values); break;
            case StoredType.Float64: Widen<double>(stored, values); break;
            default: stored.CopyTo(MemoryMarshal.AsBytes(values)); break;
        }
    }

    private static void Widen<T>(ReadOnlySpan<byte> stored, Span<float> values)
        where T : struct, INumberBase<T> =>
        TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, T>(stored), values);
}
