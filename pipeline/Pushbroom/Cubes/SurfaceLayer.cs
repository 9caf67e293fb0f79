using Pushbroom.Geometry;

namespace Pushbroom.Cubes;

/// <summary>What a pixel shows. A binned pixel has every kind that went into it.</summary>
[Flags]
public enum Surface : byte
{
    /// <summary>A band is missing, or the Sun is down.</summary>
    Unknown = 0,

    /// <summary>Open water.</summary>
    Water = 1,

    /// <summary>Anything that is neither water nor cloud.</summary>
    Land = 2,

    /// <summary>Cloud, or something else that is bright and white, such as snow.</summary>
    Cloud = 4,
}

/// <summary>Water, land and cloud for each pixel of a cube. It stays right through cropping and binning.</summary>
public sealed class SurfaceLayer
{
    private readonly Func<int, Surface[]> lineAt;

    internal SurfaceLayer(int lines, int samples, Func<int, Surface[]> lineAt)
    {
        (Lines, Samples, this.lineAt) = (lines, samples, lineAt);
    }

    internal int Lines { get; }

    internal int Samples { get; }

    /// <summary>One entry per sample. The cube must be open. Safe to call from several threads.</summary>
    public ReadOnlySpan<Surface> Line(int line)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)line, (uint)Lines);
        return lineAt(line);
    }

    internal SurfaceLayer On(PixelGrid grid) => new(grid.Lines, grid.Samples, line =>
    {
        var merged = new Surface[grid.Samples];
        for (int row = 0; row < grid.LinesPerPixel; row++)
        {
            ReadOnlySpan<Surface> parent = Line(grid.FirstLine + line * grid.LinesPerPixel + row)[grid.FirstSample..];
            for (int sample = 0; sample < merged.Length * grid.SamplesPerPixel; sample++)
            {
                merged[sample / grid.SamplesPerPixel] |= parent[sample];
            }
        }

        return merged;
    });
}
