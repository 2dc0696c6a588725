namespace TvDenoise.Machine;

/// <summary>The one owner of parallel loops, and the carrier of cancellation.</summary>
/// <remarks>
/// Pictures in flight share one budget of threads. Each loop borrows whatever is idle at that
/// moment, so a lone picture gets every thread and a full batch gets one each.
/// </remarks>
internal sealed class Workers(int count, CancellationToken token = default)
{
    /// <summary>A band with fewer pixels is not worth a thread.</summary>
    private const int PixelsPerBand = 32768;

    private int _idle = count - 1;

    /// <summary>The most threads that one loop can have.</summary>
    public int Count => count;

    public CancellationToken Token => token;

    /// <summary>Whether a new picture has claimed a thread that a loop has borrowed.</summary>
    public bool IsOverdrawn => Volatile.Read(ref _idle) < 0;

    /// <summary>Counts further threads that call loops. A negative number takes them off.</summary>
    public void AddCallers(int callers) => Interlocked.Add(ref _idle, -callers);

    public void For(int items, Action<int> body) => For(items, (item, _) => body(item));

    /// <summary>Runs body(item, slot) for each item, starting them in order.</summary>
    /// <remarks>
    /// No two calls that overlap share a slot. Slots are below both the number of items and
    /// <see cref="Count"/>.
    /// </remarks>
    public void For(int items, Action<int, int> body) => Run(items, parts: 1, body);

    /// <summary>The same for the bands of a picture, which need not be taken in order.</summary>
    /// <remarks>Each thread tends to get the bands that it had last, and finds them in its cache.</remarks>
    public void ForBands(int bands, Action<int, int> body) =>
        Run(bands, parts: Math.Clamp(bands, 1, count), body);

    /// <summary>Runs body(start, end) over pieces of [0, length) of about grain items each.</summary>
    public void ForRanges(int length, int grain, Action<int, int> body)
    {
        int pieces = Math.Max(1, length / Math.Max(1, grain));
        ForBands(pieces, (piece, _) => body(Start(piece), Start(piece + 1)));

        int Start(long piece) => (int)(length * piece / pieces);
    }

    /// <summary>Runs body(firstRow, endRow) over bands that do not depend on the threads.</summary>
    public void ForRows(int rows, int width, Action<int, int> body) =>
        ForRanges(rows, PixelsPerBand / width, body);

    private void Run(int items, int parts, Action<int, int> body)
    {
        var loop = new ParallelLoop(items, parts, body, this);
        int helpers = 0;
        while (helpers < Math.Min(items, count) - 1 && TryBorrow())
        {
            int slot = ++helpers;
            ThreadPool.UnsafeQueueUserWorkItem(_ => loop.Run(slot), null);
        }

        loop.Run(ParallelLoop.CallerSlot);
        loop.Wait();
        Interlocked.Add(ref _idle, helpers);
        loop.ThrowIfFailed();
    }

    private bool TryBorrow()
    {
        int idle = Volatile.Read(ref _idle);
        return idle > 0 && Interlocked.CompareExchange(ref _idle, idle - 1, idle) == idle;
    }
}
