using System.Runtime.InteropServices;
using Pushbroom.Formats;

namespace Pushbroom.Cli;

/// <summary>
/// Ctrl-C or a request to terminate. It ends the process at once, leaving no temporary file; but in a batch the first one only
/// cancels.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private static volatile Interruption? ofBatch;

    private readonly CancellationTokenSource source = new();

    /// <summary>Turns the first signal into cancellation, until it is disposed.</summary>
    public Interruption() => ofBatch = this;

    public CancellationToken Token => source.Token;

    /// <summary>128 plus the signal's number, as a shell gives for a process that the signal ended.</summary>
    public int ExitCode { get; private set; }

    public static IDisposable ListenFor(PosixSignal signal) => PosixSignalRegistration.Create(signal, Handle);

    public void Dispose()
    {
        ofBatch = null;
        source.Dispose();
    }

    private static void Handle(PosixSignalContext signal)
    {
        if (ofBatch is not { source.IsCancellationRequested: false } batch)
        {
            Unfinished.RemoveAll();
            return;
        }

        signal.Cancel = true;
        batch.ExitCode = signal.Signal == PosixSignal.SIGINT ? 130 : 143;
        batch.source.Cancel();
    }
}
