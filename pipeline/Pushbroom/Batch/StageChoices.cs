using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Batch;

/// <summary>The stages that have a flag, and a recipe key of the same name.</summary>
internal sealed record StageChoices
{
    public Reflectance? Reflectance { get; init; }

    public SelectBands? Bands { get; init; }

    public int? BinLines { get; init; }

    public int? BinSamples { get; init; }

    public int? BinBands { get; init; }

    public int? KeepBits { get; init; }

    /// <summary>Each choice replaces the first stage of its kind, or else joins the list at its usual place.</summary>
    public List<IStage> Over(IEnumerable<IStage> earlier)
    {
        List<IStage> stages = [.. earlier];
        Bin bin = stages.OfType<Bin>().FirstOrDefault() ?? new Bin();
        var chosenBin = new Bin(BinLines ?? bin.Lines, BinSamples ?? bin.Samples, BinBands ?? bin.Bands);

        // In a mixed lot, a capture that cannot have reflectance still gets its radiance.
        Put(stages, Reflectance is null ? null : Reflectance with { IsOptional = true });
        Put(stages, Bands);
        Put(stages, chosenBin == bin ? null : chosenBin);
        Put(stages, KeepBits is { } bits ? new RoundMantissa(bits) : null);
        return stages;
    }

    private static void Put(List<IStage> stages, IStage? chosen)
    {
        if (chosen is null)
        {
            return;
        }

        int same = stages.FindIndex(stage => stage.GetType() == chosen.GetType());
        if (same >= 0)
        {
            stages[same] = chosen;
            return;
        }

        int later = stages.FindIndex(stage => UsualPlace(stage) > UsualPlace(chosen));
        stages.Insert(later < 0 ? stages.Count : later, chosen);
    }

    private static int UsualPlace(IStage stage) => stage switch
    {
        Stages.Reflectance => 0,
        SelectBands => 1,
        Bin => 3,
        RoundMantissa => 4,
        _ => 2,
    };
}
