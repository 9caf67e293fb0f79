using System.Runtime.CompilerServices;
using Pushbroom.Kernels;

namespace Pushbroom.Alignment;

/// <summary>The sums of <see cref="EdgeField.Correlate"/> for a stretch of a scan, by steps of pitch and roll.</summary>
internal sealed class StretchScores(double phase, int pitches, int rolls)
{
    /// <summary>Where the stretch lies, from -0.5 at the first line to 0.5 at the last.</summary>
    public double Phase => phase;

    public GreyImage Agreement { get; } = new(pitches, rolls);

    public GreyImage Variance { get; } = new(pitches, rolls);

    /// <summary>Adds sums that are given by shift, of which a step of pitch and one of roll make so much.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Add(GreyImage agreement, GreyImage variance, Offset cellsPerPitch, Offset cellsPerRoll)
    {
        for (int pitch = 0; pitch < pitches; pitch++)
        {
            for (int roll = 0; roll < rolls; roll++)
            {
                Offset shift = cellsPerPitch * (pitch - pitches / 2) + cellsPerRoll * (roll - rolls / 2);
                int line = (int)Math.Round(shift.Lines) + agreement.Lines / 2;
                int sample = (int)Math.Round(shift.Samples) + agreement.Samples / 2;
                if ((uint)line < agreement.Lines && (uint)sample < agreement.Samples)
                {
                    Agreement[pitch, roll] += agreement[line, sample];
                    Variance[pitch, roll] += variance[line, sample];
                }
            }
        }
    }

    /// <summary>Adds another stretch, which is turned by some steps more than this one.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Add(StretchScores other, Offset moreSteps)
    {
        (int morePitch, int moreRoll) = ((int)Math.Round(moreSteps.Lines), (int)Math.Round(moreSteps.Samples));
        for (int pitch = Math.Max(0, -morePitch); pitch < Math.Min(pitches, pitches - morePitch); pitch++)
        {
            Span<float> agreement = Agreement.Line(pitch), otherAgreement = other.Agreement.Line(pitch + morePitch);
            Span<float> variance = Variance.Line(pitch), otherVariance = other.Variance.Line(pitch + morePitch);
            for (int roll = Math.Max(0, -moreRoll); roll < Math.Min(rolls, rolls - moreRoll); roll++)
            {
                agreement[roll] += otherAgreement[roll + moreRoll];
                variance[roll] += otherVariance[roll + moreRoll];
            }
        }
    }
}
