using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Maps;

/// <summary>The cells of a tile that a capture covers, and the window of its bins that they read, in any band.</summary>
internal sealed class TileTaps(Scratch<CellTaps> taps, int count, Region window) : IDisposable
{
    public ReadOnlySpan<CellTaps> All => taps.Span[..count];

    public Region Window => window;

    public void Dispose() => taps.Dispose();
}
