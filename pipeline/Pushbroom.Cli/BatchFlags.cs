using Pushbroom.Batch;

namespace Pushbroom.Cli;

/// <summary>The options of every command that runs a batch. <paramref name="units"/> names what it works through.</summary>
internal sealed class BatchFlags(Syntax syntax, string units)
{
    private readonly Func<bool> force = syntax.Switch("--force", $"Also redo {units} whose products are up to date.");
    private readonly Func<string?> shard = syntax.Text("--shard", "I/N", "Take share I of N, counted from 0.");

    public BatchOptions Options => new() { Shard = shard() is { } share ? Shard.Parse(share) : null, RedoesAll = force() };
}
