using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Formats;

/// <summary>
/// A file's heights as codes, a page at a time. Of a grid that is finer than needed, only every so many rows and columns are
/// kept, and all regions here count those.
/// </summary>
internal sealed class PagedFile
{
    private readonly Axis down;
    private readonly Axis across;

    /// <summary>The cells' size is judged at <paramref name="place"/>, so that all tiles of a model are thinned alike.</summary>
    public PagedFile(HeightFile file, GeodeticPoint place)
    {
        static int Step(double spacingM) => spacingM > 0 ? (int)Math.Clamp(HeightLattice.FineEnoughM / spacingM, 1, 1e4) : 1;
        (double rowM, double columnM) = HeightFile.SpacingAt(file.Map, place);
        File = file;
        down = new Axis(file.Map.Lines, file.PageSize.Rows, Step(rowM));
        across = new Axis(file.Map.Samples, file.PageSize.Columns, Step(columnM));
    }

    public HeightFile File { get; }

    public (int Rows, int Columns) Size => (down.KeptOf(down.Stored), across.KeptOf(across.Stored));

    /// <summary>The stored rows and columns for each one that is kept.</summary>
    public (int Rows, int Columns) Steps => (down.Step, across.Step);

    public int MostCodesPerPage => down.KeptOf(down.PerPage) * across.KeptOf(across.PerPage);

    public List<Region> PagesUnder(Region window)
    {
        var pages = new List<Region>();
        for (int row = window.FirstLine; row < window.EndLine; row = pages[^1].EndLine)
        {
            for (int column = window.FirstSample; column < window.EndSample; column = pages[^1].EndSample)
            {
                Region stored = StoredPageAt(row, column);
                pages.Add(new Region(
                    down.KeptOf(stored.FirstLine),
                    down.KeptOf(stored.EndLine),
                    across.KeptOf(stored.FirstSample),
                    across.KeptOf(stored.EndSample)));
            }
        }

        return pages;
    }

    public void Load(Region page, Span<ushort> codes)
    {
        Region stored = StoredPageAt(page.FirstLine, page.FirstSample);
        int rowBytes = stored.Samples * File.Encoding.BytesPerValue;
        using var values = new Scratch<byte>(stored.Lines * rowBytes);
        using var heights = new Scratch<float>(stored.Samples);
        using var rowCodes = new Scratch<ushort>(stored.Samples);
        File.ReadPage(stored, values.Span);
        int firstKept = page.FirstSample * across.Step - stored.FirstSample;
        for (int row = 0; row < page.Lines; row++)
        {
            int storedRow = (page.FirstLine + row) * down.Step - stored.FirstLine;
            ValueCodec.Decode(File.Encoding, values.Span.Slice(storedRow * rowBytes, rowBytes), heights.Span);
            HeightBlock.Encode(heights.Span, File.UnitM, rowCodes.Span);
            Thinning.KeepEvery(across.Step, rowCodes.Span[firstKept..], codes.Slice(row * page.Samples, page.Samples));
        }
    }

    private Region StoredPageAt(int row, int column)
    {
        (int top, int left) = (down.PageStartAt(row), across.PageStartAt(column));
        return new Region(top, Math.Min(down.Stored, top + down.PerPage), left, Math.Min(across.Stored, left + across.PerPage));
    }

    private sealed record Axis(int Stored, int PerPage, int Step)
    {
        /// <summary>How many are kept of the first so many.</summary>
        public int KeptOf(int stored) => (stored + Step - 1) / Step;

        public int PageStartAt(int kept) => kept * Step / PerPage * PerPage;
    }
}
