namespace TvDenoise.Imaging;

/// <summary>A parallel loop whose results are taken in order, and which runs only a little ahead.</summary>
/// <param name="window">The most items that are begun and not yet taken.</param>
internal sealed class OrderedLoop<T>(int window, Func<int, T> make, Action<T> take)
{
    /// <summary>A loop gets its threads when it starts, so a long one starts anew now and then.</summary>
    private const int WindowsPerRound = 8;

    private readonly Dictionary<int, T> _made = [];
    private int _taken;
    private bool _isTaking;
    private bool _hasFailed;

    public void Run(int count, Workers workers)
    {
        // Rounds of one item leave all the threads to the work within it.
        int round = window == 1 ? 1 : WindowsPerRound * window;
        for (int first = 0; first < count; first += round)
            workers.For(Math.Min(round, count - first), item => Step(first + item, workers.Token));
    }

    private void Step(int item, CancellationToken token)
    {
        try
        {
            if (WaitForRoom(item, token))
                Deliver(item, make(item));
        }
        catch
        {
            lock (_made)
            {
                _hasFailed = true;
                Monitor.PulseAll(_made);
            }

            throw;
        }
    }

    /// <returns>False when another item has failed.</returns>
    private bool WaitForRoom(int item, CancellationToken token)
    {
        lock (_made)
        {
            // A stop may keep an earlier item from being begun at all, and then nobody wakes us.
            while (item >= _taken + window && !_hasFailed)
            {
                Monitor.Wait(_made, millisecondsTimeout: 100);
                token.ThrowIfCancellationRequested();
            }

            return !_hasFailed;
        }
    }

    /// <summary>One thread takes all that is due, so that the others can go on making.</summary>
    private void Deliver(int item, T result)
    {
        lock (_made)
        {
            _made[item] = result;
            if (_isTaking)
                return;
            _isTaking = true;
        }

        while (TryGetDue(out T? due))
        {
            take(due!);
            lock (_made)
            {
                _made.Remove(_taken++);
                Monitor.PulseAll(_made);
            }
        }
    }

    private bool TryGetDue(out T? due)
    {
        lock (_made)
            return _isTaking = _made.TryGetValue(_taken, out due);
    }
}
