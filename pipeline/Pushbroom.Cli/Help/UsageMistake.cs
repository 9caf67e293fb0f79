using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;

namespace Pushbroom.Cli;

/// <summary>Finds the first thing that is wrong with a command line, and what was probably meant.</summary>
internal static class UsageMistake
{
    private const int ShortestPart = 3;

    public static void ThrowIfAny(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string? problem = UnknownWord(parsed) is { } word
            ? $"'{word}' is not expected here.{Suggestion(command, word.Split('=')[0])}"
            : parsed.Action is ParseErrorAction ? parsed.Errors[0].Message : null;
        if (problem is not null)
        {
            throw new OptionException($"{problem} See '{CommandTree.PathOf(command)} --help'.");
        }
    }

    /// <summary>The parser takes a misspelt flag for a file name, and would blame the words after it.</summary>
    private static string? UnknownWord(ParseResult parsed)
    {
        string? unmatched = parsed.UnmatchedTokens is [var first, ..] ? first : null;
        if (parsed.CommandResult.Command.Subcommands.Count > 0)
        {
            return unmatched;
        }

        foreach (Token token in parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash))
        {
            if (token is { Type: TokenType.Argument, Value: ['-', ..] } && !IsValueOfOption(token, parsed))
            {
                return token.Value;
            }
        }

        return unmatched;
    }

    private static bool IsValueOfOption(Token token, ParseResult parsed) =>
        parsed.CommandResult.Children.OfType<OptionResult>().Any(option => option.Tokens.Contains(token));

    /// <summary>A name that was cut short, as <c>--calib</c> or <c>--grid</c>, comes before one with other letters.</summary>
    private static string Suggestion(Command command, string word)
    {
        string[] known = [.. CommandTree.FlagsOf(command), .. command.Subcommands.Select(member => member.Name)];
        string part = word.TrimStart('-');
        string? whole = known
            .Where(name => part.Length >= ShortestPart && $"-{name}".Contains($"-{part}", StringComparison.OrdinalIgnoreCase))
            .MinBy(name => name.Length);
        return Spelling.Suggest(whole ?? word, known);
    }
}
