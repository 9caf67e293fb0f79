namespace Pushbroom;

/// <summary>Somewhere that a user gives options: the command line, or a table of a TOML file.</summary>
internal interface IOptionSource
{
    /// <summary>Text, a truth value, a number or a list of these; null if the option is not given here.</summary>
    object? Value(OptionKey key);

    /// <summary>The option as it is written here, or would be.</summary>
    string NameOf(OptionKey key);

    /// <summary>The number that a value stands for, if it is one.</summary>
    double? NumberIn(object value);

    /// <summary>A path that was given here, as seen from the working folder.</summary>
    string Locate(string given);

    /// <summary>The error to report for a mistake that was made here.</summary>
    PushbroomException Blame(OptionException mistake);
}
