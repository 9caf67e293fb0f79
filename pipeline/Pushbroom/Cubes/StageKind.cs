namespace Pushbroom.Cubes;

/// <summary>What a stage declares so that flags and recipes can ask for it.</summary>
/// <param name="Name">Its name under <c>[[stages]]</c>.</param>
/// <param name="Help">A sentence on what it does.</param>
/// <param name="Type">The stage that it makes.</param>
/// <param name="Keys">Its options. Giving any of them, as a flag or atop a recipe, asks for the stage.</param>
/// <param name="Make">Makes the stage from the options that were given.</param>
internal sealed record StageKind(string Name, string Help, Type Type, OptionKey[] Keys, Func<OptionValues, IStage> Make)
{
    /// <summary>For a stage that needs no value: the switch that asks for it. Its other keys then do not.</summary>
    public OptionKey? Switch { get; private init; }

    /// <summary>Whether only <c>[[stages]]</c> can ask for it, because its keys mean something else outside.</summary>
    public bool IsOnlyListed { get; init; }

    /// <summary>The switch of a later stage that cannot do without this one, and so lets its keys be given too.</summary>
    public OptionKey? ImpliedBy { get; init; }

    /// <summary>Its flags, which are also its keys at the top of a recipe.</summary>
    public OptionKey[] Flags => IsOnlyListed ? [] : Switch is null ? Keys : [Switch, .. Keys];

    public static StageKind Of<TStage>(string name, string help, OptionKey[] keys, Func<OptionValues, TStage> make)
        where TStage : class, IStage =>
        new(name, help, typeof(TStage), keys, make);

    /// <summary>A stage that has the name and the help of its switch.</summary>
    public static StageKind Of<TStage>(OptionKey askedBy, OptionKey[] keys, Func<OptionValues, TStage> make)
        where TStage : class, IStage =>
        Of(askedBy.Name, askedBy.Help, keys, make) with { Switch = askedBy };

    /// <summary>The stage, with its options checked.</summary>
    public IStage From(OptionValues values) => values.Read(given =>
    {
        IStage stage = Make(given);
        stage.Validate();
        return stage;
    });

    /// <summary>Whether flags, or the keys at the top of a recipe, ask for the stage.</summary>
    public bool IsAskedBy(OptionValues values)
    {
        OptionKey? given = Array.Find(Flags, values.Has);
        if (given is null || Switch is null)
        {
            return given is not null;
        }

        return values.Switch(Switch)
            ?? throw given.Refusal(ImpliedBy is null ? $"needs {Switch}." : $"needs {Switch} or {ImpliedBy}.");
    }
}
