using System.Runtime.ExceptionServices;

namespace TvDenoise.Machine;

/// <summary>One loop of <see cref="Workers"/>, whose threads take its items in turn.</summary>
/// <param name="parts">
/// The items are split into this many runs. Each thread starts on a run of its own, and then
/// helps with the others.
/// </param>
internal sealed class ParallelLoop(int items, int parts, Action<int, int> body, Workers owner)
{
    public const int CallerSlot = 0;

    // Most waits are shorter than the time it takes to wake a sleeping thread.
    private const int SpinsBeforeSleep = 400;
    private const int PausesPerSpin = 20;

    /// <summary>The counts of the parts lie this many ints apart, so that they share no cache line.</summary>
    private const int Spacing = 16;

    private readonly int[] _taken = new int[parts * Spacing];
    private int _finished;
    private ExceptionDispatchInfo? _failure;

    private bool IsFinished => Volatile.Read(ref _finished) >= items;

    public void Run(int slot)
    {
        for (int turn = 0; turn < parts; turn++)
            RunPart((slot + turn) % parts, slot);
    }

    public void Wait()
    {
        for (int spin = 0; spin < SpinsBeforeSleep && !IsFinished; spin++)
            Thread.SpinWait(PausesPerSpin);
        lock (this)
        {
            while (!IsFinished)
                Monitor.Wait(this);
        }
    }

    public void ThrowIfFailed() => _failure?.Throw();

    private void RunPart(int part, int slot)
    {
        int first = (int)((long)items * part / parts);
        int end = (int)((long)items * (part + 1) / parts);
        while (slot == CallerSlot || !owner.IsOverdrawn)
        {
            int item = first + Interlocked.Increment(ref _taken[part * Spacing]) - 1;
            if (item >= end)
                return;
            RunItem(item, slot);
            if (Interlocked.Increment(ref _finished) == items)
                WakeCaller();
        }
    }

    private void RunItem(int item, int slot)
    {
        try
        {
            owner.Token.ThrowIfCancellationRequested();
            if (_failure is null)
                body(item, slot);
        }
        catch (Exception error)
        {
            _failure ??= ExceptionDispatchInfo.Capture(error);
        }
    }

    private void WakeCaller()
    {
        lock (this)
            Monitor.Pulse(this);
    }
}
