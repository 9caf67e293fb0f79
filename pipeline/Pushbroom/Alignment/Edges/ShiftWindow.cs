using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Alignment;

/// <summary>The shifts that a search tries, in cells. No shift is at the middle: half the lines, and half the samples.</summary>
internal readonly record struct ShiftWindow(int Lines, int Samples)
{
    /// <summary>The smallest that the kernel takes and that reaches so far each way.</summary>
    public static ShiftWindow Reaching(int lines, int samples)
    {
        static int RoundedUp(int count, int multiple) => (count + multiple - 1) / multiple * multiple;
        return new(
            RoundedUp(2 * lines + 1, ShiftedProducts.RowMultiple), RoundedUp(2 * samples + 1, ShiftedProducts.ColumnMultiple));
    }

    /// <summary>The cells with the margin that these shifts bring into view.</summary>
    public PixelGrid Around(PixelGrid cells) =>
        cells.Then(new PixelGrid(cells.Lines + Lines - 1, cells.Samples + Samples - 1, -Lines / 2, -Samples / 2));
}
