using System.Diagnostics;

namespace TvDenoise.Imaging;

/// <summary>A stopwatch that runs while at least one thread is in a timed step.</summary>
internal sealed class BusyClock
{
    private readonly Stopwatch _watch = new();
    private int _busy;

    public TimeSpan Elapsed => _watch.Elapsed;

    public T Time<T>(Func<T> step)
    {
        lock (_watch)
        {
            _busy++;
            _watch.Start();
        }

        try
        {
            return step();
        }
        finally
        {
            lock (_watch)
            {
                if (--_busy == 0)
                    _watch.Stop();
            }
        }
    }
}
