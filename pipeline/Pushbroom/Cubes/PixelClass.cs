using System.Drawing;

namespace Pushbroom.Analysis;

/// <summary>One class of a label image or a model.</summary>
/// <param name="Number">The value of its pixels.</param>
/// <param name="Name">What it is called.</param>
/// <param name="Colour">How it is drawn.</param>
public sealed record PixelClass(int Number, string Name, Color Colour)
{
    internal const int HighestNumber = 9999;

    // After Tableau's twenty, ordered so that neighbours differ in hue.
    private static readonly int[] Palette =
    [
        0x1F77B4, 0x2CA02C, 0xFF7F0E, 0xD62728, 0x9467BD, 0x8C564B, 0xE377C2, 0xBCBD22, 0x17BECF, 0x7F7F7F,
        0xAEC7E8, 0x98DF8A, 0xFFBB78, 0xFF9896, 0xC5B0D5, 0xC49C94, 0xF7B6D2, 0xDBDB8D, 0x9EDAE5, 0xC7C7C7,
    ];

    internal static PixelClass Unclassified { get; } = new(0, "Unclassified", Rgb(0));

    /// <summary>As <c>#1f77b4</c>.</summary>
    internal string HexColour => Invariant($"#{Colour.ToArgb() & 0xFFFFFF:x6}");

    internal static Color Rgb(int rgb) => Color.FromArgb(rgb >> 16 & 255, rgb >> 8 & 255, rgb & 255);

    internal static PixelClass Plain(int number) => number == 0 ? Unclassified : Unnamed(number, number - 1);

    /// <summary>A class of which only the number is known. Its colour goes by its rank among the classes beside it.</summary>
    internal static PixelClass Unnamed(int number, int rank)
    {
        int shade = rank / Palette.Length * 0x352B47;
        return new PixelClass(number, Invariant($"Class {number}"), Rgb(Palette[rank % Palette.Length] ^ shade));
    }
}
