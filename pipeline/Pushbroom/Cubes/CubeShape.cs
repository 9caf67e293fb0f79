namespace Pushbroom.Cubes;

/// <summary>The size of a cube.</summary>
/// <param name="Lines">Along the scan.</param>
/// <param name="Samples">Along the slit.</param>
/// <param name="Bands">Along the spectrum.</param>
public sealed record CubeShape(int Lines, int Samples, int Bands)
{
    internal const int MostLines = 2_000_000;
    internal const int MostSamples = 200_000;
    internal const int MostBands = 10_000;
    internal const int MostValuesPerLine = 1 << 24;
    private const int ValuesPerBlock = 1_000_000;

    internal int ValuesPerLine => Samples * Bands;

    /// <summary>The lines in a block: up to 4 MB, which stays in cache. It never depends on the number of threads.</summary>
    internal int LinesPerBlock
    {
        get
        {
            int lines = Math.Clamp(ValuesPerBlock / ValuesPerLine, 1, 64);
            return Math.Min(Lines, lines < 4 ? lines : lines / 4 * 4);
        }
    }

    /// <summary>As <c>956 x 684 x 120</c>.</summary>
    public override string ToString() => Invariant($"{Lines} x {Samples} x {Bands}");

    /// <summary>The shape a file states, refused if it is empty or past the limits.</summary>
    internal static CubeShape Checked(string path, long lines, long samples, long bands)
    {
        string size = Invariant($"{lines} lines x {samples} samples x {bands} bands");
        if (lines < 1 || samples < 1 || bands < 1)
        {
            throw new BadFileException(path, $"the cube is empty ({size})", "Check that the file was written whole.");
        }

        if (lines > MostLines || samples > MostSamples || bands > MostBands || samples * bands > MostValuesPerLine)
        {
            string limits =
                Invariant($"{MostLines} lines, {MostSamples} samples, {MostBands} bands and {MostValuesPerLine} values a line");
            throw new BadFileException(
                path, $"{size} is past the limit of {limits}", "Check the stated size, or split the cube.");
        }

        return new CubeShape((int)lines, (int)samples, (int)bands);
    }
}
