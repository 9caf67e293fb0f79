using System.CommandLine;
using System.Globalization;

namespace Pushbroom.Cli;

/// <summary>
/// Declares a command's arguments and options; each declaration returns the function that reads it once the line is parsed.
/// All are text to the parser, so numbers never depend on the locale and no generic code is compiled at start-up.
/// </summary>
internal sealed class Syntax(Command command)
{
    private ParseResult? parsed;

    private ParseResult Parsed => parsed ?? throw new InvalidOperationException("The command line is not parsed yet.");

    public static string DescribeUnknown(Command command, string word)
    {
        IEnumerable<string> known = command.Options.Select(option => option.Name)
            .Concat(command.Subcommands.Select(member => member.Name));
        return $"'{word}' is not expected here.{Spelling.Suggest(word.Split('=')[0], known)}";
    }

    public static double ParseNumber(string name, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new OptionException($"{name} takes a number with a decimal point, not '{text}'.");

    public static int ParseInteger(string name, string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw new OptionException($"{name} takes a whole number, not '{text}'.");

    /// <summary>A comma list, of exactly <paramref name="count"/> numbers if that is given.</summary>
    public static double[] ParseNumbers(string name, string text, int? count = null)
    {
        double[] values = Array.ConvertAll(text.Split(','), part => ParseNumber(name, part));
        return values.Length == (count ?? values.Length)
            ? values
            : throw new OptionException(Invariant($"{name} takes {count} numbers with commas between them, not '{text}'."));
    }

    public void Bind(ParseResult result)
    {
        parsed = result;

        // The parser would take a misspelt option for a file name.
        bool hasEndOfOptions = result.Tokens.Any(token => token.Value == "--");
        IEnumerable<string> positional = command.Arguments
            .SelectMany(argument => result.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value);
        if (!hasEndOfOptions && positional.FirstOrDefault(word => word.StartsWith('-')) is { } stray)
        {
            throw new OptionException(DescribeUnknown(command, stray));
        }

        if (result.Tokens.Any(token => token.Value.Length == 0))
        {
            throw new OptionException("An argument is empty. Check the variables on the command line.");
        }
    }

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

    /// <summary>One or more words, or any number if <paramref name="mayBeEmpty"/>.</summary>
    public Func<string[]> Arguments(string name, string help, bool mayBeEmpty = false)
    {
        ArgumentArity arity = mayBeEmpty ? ArgumentArity.ZeroOrMore : ArgumentArity.OneOrMore;
        var argument = new Argument<string[]>(name) { Description = help, Arity = arity };
        command.Arguments.Add(argument);
        return () => Parsed.GetValue(argument) ?? [];
    }

    public Func<bool> Switch(string name, string help)
    {
        var option = new Option<bool>(name) { Description = help, Arity = ArgumentArity.Zero };
        command.Options.Add(option);
        return () => Parsed.GetResult(option) is { Implicit: false };
    }

    public Func<string?> Text(string name, string placeholder, string help) => Add(name, placeholder, help, isRequired: false);

    public Func<string> RequiredText(string name, string placeholder, string help)
    {
        Func<string?> text = Add(name, placeholder, help, isRequired: true);
        return () => text()!;
    }

    /// <summary>An option that may be given several times.</summary>
    public Func<string[]> Texts(string name, string placeholder, string help)
    {
        var option = new Option<string[]>(name) { Description = help, HelpName = placeholder };
        command.Options.Add(option);
        return () => Parsed.GetValue(option) ?? [];
    }

    /// <summary>One of some words, in any letter case; it is returned as listed.</summary>
    public Func<string?> Choice(string name, string[] choices, string help)
    {
        Func<string?> text = Text(name, string.Join('|', choices), help);
        return () => text() is not { } word
            ? null
            : Array.Find(choices, choice => choice.Equals(word, StringComparison.OrdinalIgnoreCase))
                ?? throw new OptionException($"{name} is one of {string.Join(", ", choices)}, not '{word}'.");
    }

    public Func<double?> Number(string name, string placeholder, string help)
    {
        Func<string?> text = Text(name, placeholder, help);
        return () => text() is { } word ? ParseNumber(name, word) : null;
    }

    public Func<int?> Integer(string name, string placeholder, string help)
    {
        Func<string?> text = Text(name, placeholder, help);
        return () => text() is { } word ? ParseInteger(name, word) : null;
    }

    public Func<double[]?> Numbers(string name, string placeholder, string help, int? count = null)
    {
        Func<string?> text = Text(name, placeholder, help);
        return () => text() is { } word ? ParseNumbers(name, word, count) : null;
    }

    private Func<string?> Add(string name, string placeholder, string help, bool isRequired)
    {
        string[] aliases = name == "--output" ? ["-o"] : [];
        var option = new Option<string>(name, aliases) { Description = help, HelpName = placeholder, Required = isRequired };
        command.Options.Add(option);
        return () => Parsed.GetValue(option);
    }
}
