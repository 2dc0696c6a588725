using System.Runtime.ExceptionServices;

namespace TvDenoise.Machine;

/// <summary>The one owner of parallel loops, and the carrier of cancellation.</summary>
/// <remarks>
/// Pictures in flight share one budget of threads. Each loop borrows whatever is idle at that moment, so a lone
/// picture gets every thread and a full batch gets one each.
/// </remarks>
internal sealed class Workers(int count, CancellationToken token = default)
{
    private int _idle = count - 1;

    /// <summary>The most threads that one loop can have.</summary>
    public int Count => count;

    public CancellationToken Token => token;

    /// <summary>Counts a further thread that calls loops, or with a negative number takes it off again.</summary>
    public void AddCallers(int callers) => Interlocked.Add(ref _idle, -callers);

    public void For(int items, Action<int> body) => For(items, (item, _) => body(item));

    /// <summary>Runs body(item, slot) for each item. No two calls that overlap share a slot, and slots are below <see cref="Count"/>.</summary>
    public void For(int items, Action<int, int> body)
    {
        var loop = new Loop(items, body, this);
        int helpers = 0;
        while (helpers < Math.Min(items, count) - 1 && TryBorrow())
        {
            int slot = ++helpers;
            ThreadPool.UnsafeQueueUserWorkItem(_ => loop.Run(slot), null);
        }

        loop.Run(0);
        loop.Wait();
        Interlocked.Add(ref _idle, helpers);
        loop.Failure?.Throw();
    }

    /// <summary>Runs body(start, end) over pieces of [0, length) that hold about <paramref name="grain"/> items each.</summary>
    public void ForRanges(int length, int grain, Action<int, int> body)
    {
        long pieces = Math.Max(1, length / Math.Max(1, grain));
        For((int)pieces, piece => body((int)(length * (long)piece / pieces), (int)(length * (piece + 1L) / pieces)));
    }

    /// <summary>Runs body(firstRow, endRow) over bands large enough to be worth a thread. The bands do not depend on the thread count.</summary>
    public void ForRows(int rows, int width, Action<int, int> body) => ForRanges(rows, 32768 / width, body);

    private bool TryBorrow()
    {
        int idle = Volatile.Read(ref _idle);
        return idle > 0 && Interlocked.CompareExchange(ref _idle, idle - 1, idle) == idle;
    }

    private sealed class Loop(int items, Action<int, int> body, Workers owner)
    {
        private int _taken;
        private int _finished;

        public ExceptionDispatchInfo? Failure { get; private set; }

        public void Run(int slot)
        {
            // A helper leaves when a new picture has claimed its thread.
            for (int item; (slot == 0 || Volatile.Read(ref owner._idle) >= 0) && (item = Interlocked.Increment(ref _taken) - 1) < items;)
            {
                try
                {
                    owner.Token.ThrowIfCancellationRequested();
                    if (Failure is null)
                        body(item, slot);
                }
                catch (Exception error)
                {
                    Failure ??= ExceptionDispatchInfo.Capture(error);
                }

                if (Interlocked.Increment(ref _finished) == items)
                {
                    lock (this)
                        Monitor.Pulse(this);
                }
            }
        }

        public void Wait()
        {
            // Most waits are shorter than the time it takes to wake a sleeping thread.
            for (int spin = 0; spin < 400 && Volatile.Read(ref _finished) < items; spin++)
                Thread.SpinWait(20);
            lock (this)
            {
                while (Volatile.Read(ref _finished) < items)
                    Monitor.Wait(this);
            }
        }
    }
}
