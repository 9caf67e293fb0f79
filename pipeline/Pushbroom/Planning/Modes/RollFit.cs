using Pushbroom.Geometry;

namespace Pushbroom.Planning.Modes;

/// <summary>Fits the roll to a coast, as a polynomial in seconds from <paramref name="first"/>.</summary>
internal sealed class RollFit(PlanDraft draft, WhiskbroomOptions payload, AbeamPoint[] coast, Instant first)
{
    private const int Probes = 200;

    private readonly double[] timesS = Array.ConvertAll(coast, point => point.Time - first);
    private readonly double[] rollsDeg = Array.ConvertAll(coast, point => point.RollDeg);
    private readonly double heightM = Wgs84.ToGeodetic(draft.Orbit.PositionEarthM(first)).HeightM;

    public Polynomial Solve()
    {
        NoteDoublingBack();
        Polynomial? roll = null;
        for (int order = payload.Order ?? 1; order <= (payload.Order ?? Polynomial.HighestOrder) && timesS.Max() >= 1; order++)
        {
            Polynomial? fit = Polynomial.Fit(timesS, rollsDeg, order);
            if (fit is not null && order > 1 && SwingsWide(fit))
            {
                _ = roll ?? throw PushbroomException.Because(
                    Invariant($"A roll of order {order} swings far from the coast between its points, which lie unevenly along ")
                        + "the track or double back",
                    "Lower the order, or add points.");
                continue;
            }

            roll = fit ?? roll;
            if (roll is not null && coast.All(point => Math.Abs(roll.At(point.Time - first) - point.RollDeg) < ZoneDeg(0.1)))
            {
                break;
            }
        }

        return roll ?? throw PushbroomException.Because(
            "Too few points of the coast come abeam at different times to fit a roll",
            "It must run along the track, not only across it.");
    }

    /// <summary>A part of the zone's width, as an angle at nadir.</summary>
    private double ZoneDeg(double part) => double.RadiansToDegrees(Math.Atan(part * payload.WidthKm * 1000 / heightM));

    /// <summary>
    /// Points that come abeam almost together at different rolls throw a polynomial far out between the others.
    /// </summary>
    private bool SwingsWide(Polynomial roll)
    {
        double spanS = timesS.Max();
        double slackDeg = Math.Max(ZoneDeg(0.25), (rollsDeg.Max() - rollsDeg.Min()) / 4);
        double[] flownDeg = [.. Enumerable.Range(0, Probes + 1).Select(probe => roll.At(spanS * probe / Probes))];
        return flownDeg.Max() > rollsDeg.Max() + slackDeg || flownDeg.Min() < rollsDeg.Min() - slackDeg;
    }

    /// <summary>Every real coast has bays, so only a return of more than half the zone's width is worth a word.</summary>
    private void NoteDoublingBack()
    {
        double direction = timesS[^1] >= timesS[0] ? 1 : -1;
        int furthest = 0;
        (int Turn, double BackS) worst = default;
        for (int point = 1; point < timesS.Length; point++)
        {
            double backS = direction * (timesS[furthest] - timesS[point]);
            furthest = backS < 0 ? point : furthest;
            worst = backS > worst.BackS ? (furthest, backS) : worst;
        }

        if (worst.BackS * draft.Orbit.TrackSpeedMPerS(first) / 1000 is var backKm && backKm > payload.WidthKm / 2)
        {
            draft.Notes.Add(
                "coast-doubles-back",
                Invariant($"The coast doubles back by {backKm:F0} km along the track, ")
                + $"from {Passes.Describe(draft.Targets[worst.Turn])}. "
                + "The roll follows the middle of the two stretches; split the coast to follow one.");
        }
    }
}
