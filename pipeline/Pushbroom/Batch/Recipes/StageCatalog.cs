using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Stages;

namespace Pushbroom.Batch;

/// <summary>The stages that flags and recipes can ask for.</summary>
internal static class StageCatalog
{
    /// <summary>In their usual order. A stage lies below the formats, so one that takes a file is handed its reader.</summary>
    public static readonly StageKind[] Kinds =
    [
        Reflectance.Kind(SolarSpectrumFile.Read) with { ImpliedBy = Rayleigh.SwitchKey },
        FindSurface.Kind,
        Mask.Kind,
        Rayleigh.Kind,
        SelectBands.Kind,
        Crop.Kind(AreaFile.RegionOrArea),
        Restore.Kind,
        Bin.Kind,
        BandIndex.Kind,
        Classify.Kind(ClassModelFile.Read),
        RoundMantissa.Kind,
    ];

    private static readonly OptionKey Name = new(
        "name", "", Array.ConvertAll(Kinds, kind => kind.Name), "It says which stage this is.");

    /// <summary>
    /// The stages that a recipe lists, in its order, and those that <paramref name="values"/> ask for. Such a value changes the
    /// first listed stage of its kind, or else adds one at its usual place.
    /// </summary>
    public static List<IStage> Read(OptionValues values, IEnumerable<TomlOptions> listed)
    {
        List<(StageKind Kind, IOptionSource[] Sources)> stages = [.. listed.Select(Identify)];
        bool IsImplied(StageKind kind) => kind.ImpliedBy is { } key && values.Giving(kind.Keys).Length > 0
            && (values.Read(given => given.Switch(key)) == true || stages.Exists(stage => stage.Kind.Switch == key));

        foreach (StageKind kind in Kinds)
        {
            IOptionSource[] giving = values.Giving(kind.Flags);
            if (stages.FindIndex(stage => stage.Kind == kind) is >= 0 and int same)
            {
                stages[same] = (kind, [.. giving, .. stages[same].Sources]);
            }
            else if (giving.Length > 0 && (IsImplied(kind) || (values with { Sources = giving }).Read(kind.IsAskedBy)))
            {
                int later = stages.FindIndex(stage => Array.IndexOf(Kinds, stage.Kind) > Array.IndexOf(Kinds, kind));
                stages.Insert(later < 0 ? stages.Count : later, (kind, giving));
            }
        }

        return stages.ConvertAll(stage => stage.Kind.From(values with { Sources = stage.Sources }));
    }

    private static (StageKind, IOptionSource[]) Identify(TomlOptions table)
    {
        string? name = new OptionValues(table).Read(values => values.Choice(Name));
        StageKind? kind = Array.Find(Kinds, kind => kind.Name == name);

        // A name that is missing is most often misspelt, so that is told first.
        OptionKey[] keys = kind?.Keys ?? [.. Kinds.SelectMany(any => any.Keys)];
        table.ThrowIfUnknownKeys([Name, .. keys], " The recipe's own keys go above the first [[stages]].");
        return (kind ?? throw table.Blame(new OptionValues(table).Missing(Name)), [table]);
    }
}
