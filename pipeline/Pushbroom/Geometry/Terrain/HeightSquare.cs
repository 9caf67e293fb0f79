namespace Pushbroom.Geometry;

/// <summary>The codes of one <see cref="HeightBlock"/>, in an array that it may share with others.</summary>
internal sealed class HeightSquare(ushort[] store, int start = 0)
{
    public const int Nodes = HeightBlock.Stride * HeightBlock.Stride;

    public ReadOnlySpan<ushort> Codes => new(store, start, Nodes);
}
