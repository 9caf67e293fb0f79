using System.IO.Hashing;
using System.Text;
using Pushbroom.Formats;

namespace Pushbroom.Batch;

/// <summary>One input of a batch.</summary>
/// <param name="Path">As it was given or found.</param>
internal sealed record Capture(string Path)
{
    /// <summary>Tells it from other inputs, in any run. An ENVI binary goes by its header.</summary>
    public string Identity { get; } = FileStamp.Locate(CubeFormats.MainFileOf(Path));

    /// <summary>What its products are named, unless another input has that name too.</summary>
    public string Name { get; } = InputName.Of(Path);

    /// <summary>Whether another input of the batch, in any shard, has the same name.</summary>
    public bool SharesName { get; init; }

    /// <summary>Whether it was found in a folder of captures, and not named itself.</summary>
    public bool WasFound { get; init; }

    /// <summary>Why it is no capture after all, such as a folder that cannot be listed.</summary>
    public string? Problem { get; init; }

    /// <summary>A name that follows from where the input lies, and so is the same in every run.</summary>
    public string UniqueName => Invariant($"{Name}-{Crc32.HashToUInt32(Encoding.UTF8.GetBytes(Identity)):x8}");

    /// <summary>Where its links lead. One that leads in a circle is left to fail when it is opened.</summary>
    public string RealPath()
    {
        try
        {
            return OutputFile.RealPath(Path);
        }
        catch (IOException)
        {
            return Identity;
        }
    }
}
