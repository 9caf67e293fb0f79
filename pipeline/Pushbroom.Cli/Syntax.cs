using System.CommandLine;
using System.Globalization;
using Pushbroom.Batch;

namespace Pushbroom.Cli;

/// <summary>
/// Declares a command's arguments and options; each declaration returns the function that reads it once the line is parsed.
/// All are text to the parser, so numbers never depend on the locale and no generic code is compiled at start-up.
/// </summary>
internal sealed class Syntax(Command command) : IOptionSource
{
    private readonly Dictionary<OptionKey, Option> declared = [];
    private readonly Dictionary<Option, OptionSection> sections = [];
    private OptionSection section;
    private ParseResult? parsed;

    /// <summary>The values of the keys that were declared.</summary>
    public OptionValues Values => new(this);

    private ParseResult Parsed => parsed ?? throw new InvalidOperationException("The command line is not parsed yet.");

    /// <summary>One value of a repeated option, as a comma list of <paramref name="count"/> numbers.</summary>
    public static double[] ParseNumbers(string name, string text, int count)
    {
        double?[] values = Array.ConvertAll(text.Split(','), NumberIn);
        return values.Length == count && !values.Contains(null)
            ? Array.ConvertAll(values, value => value!.Value)
            : throw new OptionException(Invariant($"{name} takes {count} numbers with commas between them, not '{text}'."));
    }

    public static int ParseInteger(string name, string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw new OptionException($"{name} takes a whole number, not '{text}'.");

    public void Bind(ParseResult result)
    {
        parsed = result;
        if (result.Tokens.Any(token => token.Value.Length == 0))
        {
            throw new OptionException("An argument is empty. Check the variables on the command line.");
        }

        OptionKey? folder = declared.Keys.FirstOrDefault(key => key.Placeholder == "DIR" && NameOf(key) == "--output");
        if (folder is not null && Value(folder) is string path)
        {
            OutputFolder.ThrowIfFileName(path);
        }
    }

    /// <summary>Puts the options that are declared from here on into a section of the help.</summary>
    public Syntax Under(OptionSection heading)
    {
        section = heading;
        return this;
    }

    /// <summary>Stages count as shared where a command takes them all, and as its own where it takes only some.</summary>
    public OptionSection SectionOf(Option option) => declared.FirstOrDefault(pair => pair.Value == option).Key switch
    {
        null => OptionSection.General,
        var key when InputKeys.All.Contains(key) => OptionSection.Input,
        var key when ProcessKeys.Stages.Contains(key) && ProcessKeys.Stages.All(declared.ContainsKey) => OptionSection.Stages,
        _ => sections[option],
    };

    /// <summary>Keeps a name working under which an option was released.</summary>
    public void Alias(string flag, string olderFlag) =>
        command.Options.First(option => option.Name == flag).Aliases.Add(olderFlag);

    /// <summary>Keeps an option that the command has used itself from those who read <see cref="Values"/> later.</summary>
    public void Withhold(OptionKey key) => declared.Remove(key);

    /// <summary>The options that were given, but for some, as words for another command line.</summary>
    public List<string> OptionsGiven(params string[] leftOut)
    {
        var words = new List<string>();
        foreach (Option option in command.Options.Where(option => !leftOut.Contains(option.Name)))
        {
            if (Parsed.GetResult(option) is { Implicit: false } given)
            {
                words.AddRange(given.Tokens.Select(token => $"{option.Name}={token.Value}").DefaultIfEmpty(option.Name));
            }
        }

        return words;
    }

    public Func<string> Argument(string name, string help)
    {
        var argument = new Argument<string>(name) { Description = help };
        command.Arguments.Add(argument);
        return () => Parsed.GetRequiredValue(argument);
    }

    /// <summary>The file to write, as the last argument or, as in all other commands, with <c>-o</c>.</summary>
    public Func<string> OutputArgument(string help)
    {
        var argument = new Argument<string>("OUTPUT") { Description = help, Arity = ArgumentArity.ZeroOrOne };
        command.Arguments.Add(argument);
        Func<string?> flag = Text("--output", "FILE", "The same as OUTPUT.");
        return () => (Parsed.GetValue(argument), flag()) switch
        {
            ({ } path, null) => path,
            (null, { } path) => path,
            _ => throw new OptionException("Name one file to write, after the input or with -o."),
        };
    }

    /// <summary>One or more words, or any number if <paramref name="mayBeEmpty"/>.</summary>
    public Func<string[]> Arguments(string name, string help, bool mayBeEmpty = false)
    {
        ArgumentArity arity = mayBeEmpty ? ArgumentArity.ZeroOrMore : ArgumentArity.OneOrMore;
        var argument = new Argument<string[]>(name) { Description = help, Arity = arity };
        command.Arguments.Add(argument);
        return () => Parsed.GetValue(argument) ?? [];
    }

    /// <summary>Makes a flag of each key. <see cref="Values"/> reads them.</summary>
    public void Declare(params IEnumerable<OptionKey> keys)
    {
        foreach (OptionKey key in keys)
        {
            Declare(key, key.Flag);
        }
    }

    /// <summary>Makes a flag of a key.</summary>
    public OptionKey Declare(OptionKey key, string flag, bool isRequired = false)
    {
        Option option = key switch
        {
            { Placeholder: null } => new Option<bool>(flag) { Arity = ArgumentArity.Zero },
            { IsRepeatable: true } => new Option<string[]>(flag),
            _ => new Option<string>(flag, flag == "--output" ? ["-o"] : []),
        };
        (option.Description, option.HelpName, option.Required) = (key.Help, key.Placeholder, isRequired);
        command.Options.Add(option);
        declared.Add(key, option);
        sections.Add(option, section);
        return key;
    }

    /// <summary>Makes a flag of a key, and gives the function that reads it.</summary>
    public Func<T> Declare<T>(OptionKey key, Func<OptionKey, T> read)
    {
        Declare(key, key.Flag);
        return () => read(key);
    }

    public Func<bool> Switch(string name, string help) => Own(name, null, help, key => Values.Has(key));

    public Func<string?> Text(string name, string placeholder, string help) =>
        Own(name, placeholder, help, key => (string?)Value(key));

    public Func<string> RequiredText(string name, string placeholder, string help)
    {
        OptionKey key = Declare(new OptionKey(name, name, placeholder, help), name, isRequired: true);
        return () => (string)Value(key)!;
    }

    /// <summary>An option that may be given several times.</summary>
    public Func<string[]> Texts(string name, string placeholder, string help)
    {
        OptionKey key = Declare(new OptionKey(name, name, placeholder, help) { IsRepeatable = true }, name);
        return () => (string[]?)Value(key) ?? [];
    }

    /// <summary>One of some words, in any letter case; it is returned as listed.</summary>
    public Func<string?> Choice(string name, string[] choices, string help)
    {
        OptionKey key = Declare(new OptionKey(name, name, choices, help), name);
        return () => Values.Choice(key);
    }

    public Func<double?> Number(string name, string placeholder, string help) =>
        Own(name, placeholder, help, key => Values.Number(key));

    public Func<int?> Integer(string name, string placeholder, string help) =>
        Own(name, placeholder, help, key => Values.Integer(key));

    public Func<double[]?> Numbers(string name, string placeholder, string help, int? count = null) =>
        Own(name, placeholder, help, key => Values.Numbers(key, count));

    public object? Value(OptionKey key)
    {
        if (!declared.TryGetValue(key, out Option? option) || Parsed.GetResult(option) is not { Implicit: false } given)
        {
            return null;
        }

        string[] words = [.. given.Tokens.Select(token => token.Value)];
        return key.Placeholder is null ? !key.IsOnByDefault : key.IsRepeatable ? words : words[0];
    }

    public string NameOf(OptionKey key) => declared.GetValueOrDefault(key)?.Name ?? key.Flag;

    public double? NumberIn(object value) => NumberIn((string)value);

    public string Locate(string given) => given;

    public PushbroomException Blame(OptionException mistake) => mistake;

    private static double? NumberIn(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;

    /// <summary>An option that only this command has.</summary>
    private Func<T> Own<T>(string name, string? placeholder, string help, Func<OptionKey, T> read)
    {
        OptionKey key = Declare(new OptionKey(name, name, placeholder, help), name);
        return () => read(key);
    }
}
