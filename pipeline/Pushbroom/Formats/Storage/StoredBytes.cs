using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>Stored numbers in full precision, for coefficients and coordinates.</summary>
internal static class StoredBytes
{
    /// <summary>Turns big-endian values into little-endian ones, or back.</summary>
    public static void SwapOrder(Span<byte> bytes, int bytesPerValue)
    {
        switch (bytesPerValue)
        {
            case 2: BinaryPrimitives.ReverseEndianness(As<ushort>(bytes), As<ushort>(bytes)); break;
            case 4: BinaryPrimitives.ReverseEndianness(As<uint>(bytes), As<uint>(bytes)); break;
            case 8: BinaryPrimitives.ReverseEndianness(As<ulong>(bytes), As<ulong>(bytes)); break;
        }
    }

    public static void ToDoubles(StoredType type, Span<byte> bytes, Span<double> values)
    {
        switch (type)
        {
            case StoredType.UInt8: ToDoubles<byte>(bytes, values); break;
            case StoredType.Int8: ToDoubles<sbyte>(bytes, values); break;
            case StoredType.UInt16: ToDoubles<ushort>(bytes, values); break;
            case StoredType.Int16: ToDoubles<short>(bytes, values); break;
            case StoredType.UInt32: ToDoubles<uint>(bytes, values); break;
            case StoredType.Int32: ToDoubles<int>(bytes, values); break;
            case StoredType.UInt64: ToDoubles<ulong>(bytes, values); break;
            case StoredType.Int64: ToDoubles<long>(bytes, values); break;
            case StoredType.Float32: ToDoubles<float>(bytes, values); break;
            default: As<double>(bytes).CopyTo(values); break;
        }
    }

    public static void ToDoubles<T>(Span<byte> bytes, Span<double> values)
        where T : struct, INumberBase<T>
    {
        Span<T> stored = As<T>(bytes);
        for (int i = 0; i < stored.Length; i++)
        {
            values[i] = double.CreateTruncating(stored[i]);
        }
    }

    public static Span<T> As<T>(Span<byte> bytes)
        where T : struct => MemoryMarshal.Cast<byte, T>(bytes);
}
