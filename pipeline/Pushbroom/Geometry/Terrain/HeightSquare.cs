namespace Pushbroom.Geometry;

/// <summary>The codes of one <see cref="HeightBlock"/>, in an array that it may share with others.</summary>
internal sealed class HeightSquare(ArraySegment<ushort> codes)
{
    public const int Nodes = HeightBlock.Stride * HeightBlock.Stride;

    public ReadOnlySpan<ushort> Codes => new(codes.Array, codes.Offset, Nodes);
}
