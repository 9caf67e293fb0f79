using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>
/// A reference improved by other looks, computed as it is read. Each line stands alone, so the values do not depend on how it
/// is cut into blocks. It does not own the captures.
/// </summary>
internal sealed class StackedCube(CubeInfo info, Cube reference, Fusion fusion) : Cube(info)
{
    private readonly int[] usableBands = info.UsableBands();
    private readonly float[] gains = new float[info.Shape.Lines * info.Shape.Samples];
    private readonly bool[] isLineRead = new bool[info.Shape.Lines];

    public override void Read(LineBlock block)
    {
        reference.Read(block);
        int length = block.Values.Length;
        using var looks = new Scratch<float>(checked(length * fusion.Looks.Length));
        for (int look = 0; look < fusion.Looks.Length; look++)
        {
            fusion.Looks[look].Overlay.Read(block.FirstLine, block.Lines, looks.Span.Slice(look * length, length));
        }

        using var fuser = new Fuser(fusion.Noise, fusion.Basis);
        float[] lineGains = new float[block.Samples];
        for (int line = 0; line < block.Lines; line++)
        {
            StackLine(block, line, looks.Span, fuser, lineGains);
            lineGains.CopyTo(gains, (block.FirstLine + line) * block.Samples);
            isLineRead[block.FirstLine + line] = true;
        }
    }

    /// <summary>What each pixel gained; NaN where the reference is flagged. Lines not yet read are computed now.</summary>
    public float[] Gains()
    {
        BlockRunner.ForEachBlock(Info.Shape, (firstLine, lines) =>
        {
            if (isLineRead.AsSpan(firstLine, lines).Contains(false))
            {
                ReadLines(firstLine, lines).Dispose();
            }
        });
        return gains;
    }

    /// <summary>For a stack that takes in a capture which is not registered, or whose noise cannot be told.</summary>
    public float[] UnknownGains() => Array.ConvertAll(gains, _ => float.NaN);

    /// <summary>How many captures go into each pixel, given the reference's flags.</summary>
    public byte[] CountCaptures(PixelQuality[] referenceQuality)
    {
        byte[] counts = new byte[referenceQuality.Length];
        for (int pixel = 0; pixel < counts.Length; pixel++)
        {
            int others = CountLooks(pixel);
            bool keepsOwn = referenceQuality[pixel] == PixelQuality.Good
                || (referenceQuality[pixel] == PixelQuality.Saturated && others == 0);
            counts[pixel] = (byte)(others + (keepsOwn ? 1 : 0));
        }

        return counts;
    }

    [MethodImpl(Lanes.Inline)]
    private int CountLooks(int pixel)
    {
        int count = 0;
        foreach (Look look in fusion.Looks)
        {
            count += look.Overlay.IsUsed[pixel] ? 1 : 0;
        }

        return count;
    }

    /// <summary>In runs of pixels that have the same flags, and either some other look or none.</summary>
    private void StackLine(LineBlock block, int line, ReadOnlySpan<float> looks, Fuser fuser, float[] lineGains)
    {
        Span<PixelQuality> quality = block.LineQuality(line);
        int start = (block.FirstLine + line) * block.Samples;
        for (int first = 0, end = 0; first < quality.Length; first = end)
        {
            (PixelQuality flags, bool hasLooks) = (quality[first], CountLooks(start + first) > 0);
            while (end < quality.Length && quality[end] == flags && (CountLooks(start + end) > 0) == hasLooks)
            {
                end++;
            }

            Array.Fill(lineGains, flags == PixelQuality.Good ? 1 : float.NaN, first, end - first);
            foreach ((int sample, int pixels) in hasLooks ? Fuser.Pieces(first, end) : [])
            {
                fuser.Pixels = pixels;
                Span<float> spectra = block.Line(line).Slice(sample * block.Bands, pixels * block.Bands);
                SumLooks(block, line, sample, looks, fuser);
                Fuse(spectra, sample, flags, fuser);
                if (flags == PixelQuality.Good)
                {
                    PaddedSpectra.Unpad(fuser.Values, block.Bands, spectra);
                    fuser.EstimateGains(lineGains.AsSpan(sample, pixels));
                }
                else
                {
                    Mend(spectra, quality.Slice(sample, pixels), fuser.Values);
                }
            }
        }
    }

    private void SumLooks(LineBlock block, int line, int sample, ReadOnlySpan<float> looks, Fuser fuser)
    {
        Span<float> noiseFactors = stackalloc float[fuser.Pixels];
        fuser.Differences.Clear();
        fuser.Variances.Clear();
        for (int index = 0; index < fusion.Looks.Length; index++)
        {
            Look look = fusion.Looks[index];
            int start = index * block.Values.Length + (line * block.Samples + sample) * block.Bands;
            PaddedSpectra.Pad(looks.Slice(start, fuser.Pixels * block.Bands), block.Bands, fuser.Spare);
            look.NoiseFactors(block.FirstLine + line, sample, countsSmoothing: !fusion.IsPlainMean, noiseFactors);
            LookMean.Add(fuser.Spare, noiseFactors, look.Terms, fuser.Differences, fuser.Variances);
        }
    }

    private void Fuse(ReadOnlySpan<float> spectra, int sample, PixelQuality flags, Fuser fuser)
    {
        PaddedSpectra.Pad(spectra, Info.Shape.Bands, fuser.Values);
        if ((flags & PixelQuality.Saturated) != 0)
        {
            // Once calibrated, nothing tells which of its bands were clipped.
            fuser.Values.Fill(float.NaN);
        }

        ReadOnlySpan<float> noiseFactors = fusion.Noise.AlongSlit.AsSpan(sample, fuser.Pixels);
        LookMean.Compare(fuser.Values, noiseFactors, fusion.Noise.Curves, fuser.Differences, fuser.Variances, fuser.Shares);
        fuser.Fuse();
    }

    /// <summary>A flagged pixel takes what the others have, and is good again if that is every band.</summary>
    private void Mend(Span<float> spectra, Span<PixelQuality> quality, ReadOnlySpan<float> padded)
    {
        int bands = Info.Shape.Bands;
        for (int pixel = 0; pixel < quality.Length; pixel++)
        {
            ReadOnlySpan<float> fused = padded.Slice(pixel * PaddedSpectra.Stride(bands), bands);
            quality[pixel] = LineBlock.LacksAny(fused, usableBands) ? quality[pixel] : PixelQuality.Good;
            for (int band = 0; band < bands; band++)
            {
                spectra[pixel * bands + band] = float.IsNaN(fused[band]) ? spectra[pixel * bands + band] : fused[band];
            }
        }
    }
}
