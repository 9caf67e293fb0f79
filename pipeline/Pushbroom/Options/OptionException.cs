namespace Pushbroom;

/// <summary>An option that is wrong whatever the data. The message gives the value and the valid range.</summary>
public sealed class OptionException : PushbroomException
{
    /// <summary>Creates the error.</summary>
    public OptionException(string message)
        : base(message)
    {
    }

    /// <summary><paramref name="cause"/> has no full stop; <paramref name="remedy"/> is a sentence.</summary>
    internal OptionException(string cause, string remedy)
        : base($"{cause}. {remedy}".TrimEnd())
    {
        (Cause, Remedy) = (cause, remedy);
    }

    /// <summary>The option at fault, which tells whether the command line or a file is to blame.</summary>
    internal OptionKey? Key { get; init; }

    /// <summary>The message states the range, so it does not repeat the remedy.</summary>
    internal static void ThrowIfOutside(string name, double value, double least, double most, OptionKey? key = null)
    {
        if (!(value >= least && value <= most))
        {
            string range = Invariant($"from {least} to {most}");
            throw new OptionException(Invariant($"{name} is {value}, but must be {range}."))
            {
                Key = key,
                Remedy = $"Give a value {range}.",
            };
        }
    }
}
