namespace Pushbroom;

/// <summary>An option that is wrong whatever the data. The message gives the value and the valid range.</summary>
public sealed class OptionException : PushbroomException
{
    /// <summary>Creates the error.</summary>
    public OptionException(string message)
        : base(message)
    {
    }

    internal static void ThrowIfOutside(string name, double value, double least, double most)
    {
        if (!(value >= least && value <= most))
        {
            throw new OptionException(Invariant($"{name} is {value}, but must be from {least} to {most}."));
        }
    }
}
