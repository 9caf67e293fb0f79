namespace Pushbroom;

/// <summary>
/// An option, declared once. Its flag, its recipe key, its help and its range check derive from this. Put it in a message as it
/// is, and it reads as the user gave it: <c>--bin-lines</c>, <c>'bin_lines'</c> or <c>Bin.Lines</c>.
/// </summary>
/// <param name="name">The key in a recipe, such as <c>bin_lines</c>. The flag is the same with hyphens.</param>
/// <param name="argument">What a C# program sets, such as <c>Bin.Lines</c>.</param>
/// <param name="placeholder">What stands for the value in the help, such as <c>N</c>. A switch has none.</param>
/// <param name="help">Whole sentences, with the default last.</param>
internal sealed class OptionKey(string name, string argument, string? placeholder, string help)
{
    /// <summary>An option that takes one of some words.</summary>
    public OptionKey(string name, string argument, string[] choices, string help)
        : this(name, argument, string.Join('|', choices), help)
    {
        Choices = choices;
    }

    public string Name => name;

    public string? Placeholder => placeholder;

    public string Help => help;

    public string[] Choices { get; } = [];

    /// <summary>The key under <c>[[stages]]</c>, where the stage's name need not be said again.</summary>
    public string NameInStage { get => field ?? name; init; }

    /// <summary>The numbers it may take, ends included.</summary>
    public (double Least, double Most) Range { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>A unit that may be written after each number.</summary>
    public string? Unit { get; init; }

    /// <summary>Whether the flag may be given several times, and the key a list.</summary>
    public bool IsRepeatable { get; init; }

    /// <summary>Whether it is a switch that its flag turns off.</summary>
    public bool IsOnByDefault { get; init; }

    public string Flag => (IsOnByDefault ? "--no-" : "--") + name.Replace('_', '-');

    /// <summary>Refuses a value outside the range. Null stands for one that was not given.</summary>
    public void Check(double? value)
    {
        if (value is { } number)
        {
            OptionException.ThrowIfOutside(ToString(), number, Range.Least, Range.Most, this);
        }
    }

    /// <summary>The error whose message is this option's name and then <paramref name="complaint"/>, a sentence.</summary>
    public OptionException Refusal(string complaint) => new($"{this} {complaint}") { Key = this, Remedy = Help };

    public override string ToString() => OptionValues.InForce?.NameOf(this) ?? argument;
}
