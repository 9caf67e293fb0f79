using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>
/// Does the work of <see cref="Bin"/> for classes, whose numbers have no mean: a bin takes its commonest class.
/// </summary>
internal sealed class LabelBinner(Bin bin, Cube input)
{
    public void Fill(LineBlock block)
    {
        block.Quality.Clear();
        for (int line = 0; line < block.Lines; line++)
        {
            using LineBlock rows = input.ReadLines((block.FirstLine + line) * bin.Lines, bin.Lines);
            float[] members = new float[bin.Lines * bin.Samples];
            for (int sample = 0; sample < block.Samples; sample++)
            {
                for (int band = 0; band < block.Bands; band++)
                {
                    for (int member = 0; member < members.Length; member++)
                    {
                        (int row, int column) = (member / bin.Samples, sample * bin.Samples + member % bin.Samples);
                        members[member] = rows.Pixel(row, column)[band];
                        block.LineQuality(line)[sample] |= rows.LineQuality(row)[column];
                    }

                    block.Pixel(line, sample)[band] = Commonest(members);
                }
            }

            block.ClearMendedPixels(line, [.. Enumerable.Range(0, block.Bands)]);
        }
    }

    /// <summary>No class and no-data have no vote. Of equally common classes, the lowest wins.</summary>
    private static float Commonest(Span<float> members)
    {
        members.Sort();
        (float best, int mostVotes) = (members[^1], 0);
        for (int first = 0, end = 1; first < members.Length; first = end++)
        {
            while (end < members.Length && members[end] == members[first])
            {
                end++;
            }

            if (members[first] > 0 && end - first > mostVotes)
            {
                (best, mostVotes) = (members[first], end - first);
            }
        }

        return best;
    }
}
