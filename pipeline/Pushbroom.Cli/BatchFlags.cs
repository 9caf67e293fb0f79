using Pushbroom.Batch;

namespace Pushbroom.Cli;

/// <summary>The options of every command that runs a batch. <paramref name="units"/> names what it works through.</summary>
internal sealed class BatchFlags(Syntax syntax, string units)
{
    private readonly Func<bool> force = syntax.Switch("--force", $"Also redo {units} whose products are up to date.");
    private readonly Func<string?> shard = syntax.Text("--shard", "I/N", "Take share I of N, counted from 0.");
    private readonly Func<bool> sync = syntax.Switch("--sync", "Force products to the disk, so that they outlast a power cut.");
    private readonly Func<bool> verify = syntax.Switch("--verify", "Read earlier products back, and redo the damaged ones.");

    public BatchOptions Options => new()
    {
        Shard = shard() is { } share ? Shard.Parse(share) : null,
        RedoesAll = force(),
        Syncs = sync(),
        Verifies = verify(),
    };
}
