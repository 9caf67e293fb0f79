using System.Globalization;
using System.Runtime.InteropServices;
using Pushbroom.Cubes;

namespace Pushbroom.Formats.Hdf5;

/// <summary>Between stored types and .NET arrays.</summary>
internal static class NumericArrays
{
    // In the order of StoredType.
    private static readonly Type[] ArrayTypes =
    [
        typeof(byte[]), typeof(sbyte[]), typeof(ushort[]), typeof(short[]), typeof(uint[]),
        typeof(int[]), typeof(ulong[]), typeof(long[]), typeof(float[]), typeof(double[]),
    ];

    public static Type ArrayType(StoredType type) => ArrayTypes[(int)type];

    /// <summary>With undefined contents. HYPSO's large matrices are of floats.</summary>
    public static Array Allocate(StoredType type, int length) => type switch
    {
        StoredType.Float32 => HugePages.Allocate<float>(length),
        StoredType.Float64 => HugePages.Allocate<double>(length),
        _ => Array.CreateInstanceFromArrayType(ArrayType(type), length),
    };

    public static Span<byte> BytesOf(Array numbers) =>
        MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(numbers), Buffer.ByteLength(numbers));

    public static StoredType TypeOf(Array values) => Array.IndexOf(ArrayTypes, values.GetType()) is >= 0 and var index
        ? (StoredType)index
        : throw new ArgumentException($"{values.GetType().Name} cannot be stored.", nameof(values));

    /// <summary>One number in a stored type, or null if the type cannot hold it.</summary>
    public static Array? One(StoredType type, double value)
    {
        try
        {
            Array one = Array.CreateInstanceFromArrayType(ArrayType(type), 1);
            one.SetValue(Convert.ChangeType(value, ArrayType(type).GetElementType()!, CultureInfo.InvariantCulture), 0);
            return one;
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    /// <summary>Any metadata value as numbers. HYPSO's files also store numbers as text; what is no number gives NaN.</summary>
    public static double[] ToDoubles(object value)
    {
        switch (value)
        {
            case double[] doubles:
                return doubles;
            case string text:
                return Array.ConvertAll(text.Split([',', ' ', '[', ']', '\n'], StringSplitOptions.RemoveEmptyEntries), Parse);
            case string[] texts:
                return Array.ConvertAll(texts, Parse);
            default:
                double[] result = new double[((Array)value).Length];
                Array.Copy((Array)value, result, result.Length);
                return result;
        }
    }

    private static double Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
}
