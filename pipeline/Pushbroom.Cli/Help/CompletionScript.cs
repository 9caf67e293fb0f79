using System.CommandLine;
using System.Text;

namespace Pushbroom.Cli;

/// <summary>
/// Tab completion as a script that holds every command, flag and choice, so that a key press starts no program.
/// System.CommandLine's own would need a second tool installed.
/// </summary>
internal static class CompletionScript
{
    // Bash makes a word of the = in --flag=value.
    private const string Bash = """
        _pushbroom() {
          local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]}
          if [[ $current == = ]]; then current=; elif [[ $previous == = ]]; then previous=${COMP_WORDS[COMP_CWORD-2]}; fi
          local offer
          COMPREPLY=()
          for offer in $(_pushbroom_offers "${COMP_WORDS[*]:1:COMP_CWORD-1}" "$previous" "$current"); do
            if [[ $offer == "$current"* ]]; then COMPREPLY+=("$offer"); fi
          done
        }
        complete -o default -F _pushbroom pushbroom

        """;

    private const string Zsh = """
        _pushbroom() {
          local previous=${words[CURRENT-1]}
          if compset -P '--[^=]#='; then previous=${IPREFIX%=}; fi
          compadd -- $(_pushbroom_offers "${words[2,CURRENT-1]}" "$previous" "$PREFIX") || _files
        }
        if (( ! $+functions[compdef] )); then autoload -Uz compinit && compinit; fi
        compdef _pushbroom pushbroom

        """;

    public static string For(string shell) => shell switch
    {
        "bash" => Offers() + Bash,
        "zsh" => Offers() + Zsh,
        _ => throw new OptionException($"The shell is bash or zsh, not '{shell}'."),
    };

    private static string Offers()
    {
        var script = new StringBuilder("""
            # Takes the words so far, the last of them and the one being typed. Where it offers nothing, files are completed.
            _pushbroom_offers() {
              case "pushbroom $1 " in

            """);

        // The first pattern that fits is taken, so members must come before their groups.
        foreach (Command command in CommandTree.Whole().Commands.Reverse())
        {
            script.Append($"    \"{CommandTree.PathOf(command)} \"*) case \"$2:$3\" in\n");
            foreach (Option option in command.Options.Where(option => Choices(option.HelpName).Any()))
            {
                IEnumerable<string> patterns = option.Aliases.Prepend(option.Name).Select(name => $"{name}:*");
                script.Append(Case(string.Join('|', patterns), Choices(option.HelpName)));
            }

            IEnumerable<string> flags = CommandTree.FlagsOf(command).Where(flag => flag is ['-', '-', ..]);
            IEnumerable<string> members = command.Subcommands.Select(member => member.Name);
            script.Append(Case("*:-*", flags));
            script.Append(Case("*", [.. members, .. command.Arguments.SelectMany(argument => Choices(argument.Name))]));
            script.Append("    esac;;\n");
        }

        return script.Append("  esac\n}\n").ToString();
    }

    private static string Case(string pattern, IEnumerable<string> words) =>
        $"      {pattern}) echo \"{string.Join(' ', words)}\";;\n";

    /// <summary>The words of a placeholder such as <c>coast|FILE</c> that stand for themselves.</summary>
    private static IEnumerable<string> Choices(string? placeholder) =>
        placeholder?.Split('|').Where(word => word.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter)))
        ?? [];
}
