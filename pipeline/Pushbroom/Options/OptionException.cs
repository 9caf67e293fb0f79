namespace Pushbroom;

/// <summary>An option that is wrong whatever the data. The message gives the value and the valid range.</summary>
public sealed class OptionException : PushbroomException
{
    /// <summary>Creates the error.</summary>
    public OptionException(string message)
        : base(message)
    {
    }

    internal OptionException(OptionKey key, string message)
        : base(message)
    {
        Key = key;
    }

    /// <summary>The option at fault, which tells whether the command line or a file is to blame.</summary>
    internal OptionKey? Key { get; private init; }

    internal static void ThrowIfOutside(string name, double value, double least, double most, OptionKey? key = null)
    {
        if (!(value >= least && value <= most))
        {
            throw new OptionException(Invariant($"{name} is {value}, but must be from {least} to {most}.")) { Key = key };
        }
    }
}
