using Pushbroom.Cubes;

namespace Pushbroom.Formats.Ccsds123;

/// <summary>The purposes that the standard names. Higher numbers are reserved or the user's own.</summary>
internal enum TablePurpose
{
    Scale,
    Offset,
    Wavelength,
    Width,
    Defect,
}

/// <summary>A table that a header carries for the cube's user. Decoding does not depend on it.</summary>
/// <param name="Purpose">What it tells.</param>
/// <param name="Values">One for all bands or one for each; null for a table of two dimensions, which is passed over.</param>
internal sealed record SupplementaryTable(TablePurpose Purpose, double[]? Values)
{
    private const int Signed = 1, Float = 2;

    /// <summary>Null if the bits are no table.</summary>
    public static SupplementaryTable? Read(BitCursor cursor, CubeShape shape)
    {
        (int type, int reserved, int purpose) = (cursor.Read(2), cursor.Read(2), cursor.Read(4));
        (reserved, int structure) = (reserved | cursor.Read(1), cursor.Read(2));
        reserved |= cursor.Read(1);
        cursor.Position += 4; // The user's own.
        int bits = cursor.ReadPositive(5);
        if (reserved != 0 || type > Float || (type == Float && bits > 23))
        {
            return null;
        }

        int exponentBits = type == Float ? cursor.ReadPositive(3) : 0;
        int bias = type == Float ? cursor.Read(exponentBits) : 0;
        double[]? values = structure < 2 ? new double[structure == 0 ? 1 : shape.Bands] : null;
        for (int i = 0; i < values?.Length; i++)
        {
            values[i] = type switch
            {
                Float => ReadFloat(cursor, bits, exponentBits, bias),
                Signed => cursor.ReadSigned(bits),
                _ => (uint)cursor.Read(bits),
            };
        }

        if (values is null)
        {
            long count = (long)shape.Samples * (structure == 2 ? shape.Bands : shape.Lines);
            cursor.Position += count * (type == Float ? 1 + exponentBits + bits : bits);
        }

        cursor.SkipToByte();
        return new SupplementaryTable((TablePurpose)purpose, values);
    }

    private static double ReadFloat(BitCursor cursor, int fractionBits, int exponentBits, int bias)
    {
        (bool isNegative, int exponent, int fraction) = (cursor.ReadFlag(), cursor.Read(exponentBits), cursor.Read(fractionBits));
        double size = exponent == (1 << exponentBits) - 1 ? double.NaN
            : exponent == 0 ? Math.ScaleB(fraction, 1 - bias - fractionBits)
            : Math.ScaleB((1 << fractionBits) + fraction, exponent - bias - fractionBits);
        return isNegative ? -size : size;
    }
}
