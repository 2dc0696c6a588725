using System.Runtime.ExceptionServices;

namespace TvDenoise.Machine;

/// <summary>One loop of <see cref="Workers"/>, whose threads take its items in turn.</summary>
internal sealed class ParallelLoop(int items, Action<int, int> body, Workers owner)
{
    public const int CallerSlot = 0;

    // Most waits are shorter than the time it takes to wake a sleeping thread.
    private const int SpinsBeforeSleep = 400;
    private const int PausesPerSpin = 20;

    private int _taken;
    private int _finished;
    private ExceptionDispatchInfo? _failure;

    private bool IsFinished => Volatile.Read(ref _finished) >= items;

    public void Run(int slot)
    {
        while (slot == CallerSlot || !owner.IsOverdrawn)
        {
            int item = Interlocked.Increment(ref _taken) - 1;
            if (item >= items)
                return;
            RunItem(item, slot);
            if (Interlocked.Increment(ref _finished) == items)
                WakeCaller();
        }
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
