using System.Diagnostics.CodeAnalysis;

namespace TvDenoise.Machine;

/// <summary>Keeps large buffers while work goes on, and frees them soon after it ends.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A pool lives as long as the process.")]
internal sealed class IdlePool<T>
    where T : class
{
    private const int IdleMilliseconds = 3000;

    private readonly Stack<T> _idle = new();
    private readonly Action<T> _free;
    private readonly Timer _trimmer;

    public IdlePool(Action<T> free)
    {
        _free = free;
        _trimmer = new Timer(_ => FreeAll());
    }

    /// <summary>An idle buffer that fits, if there is one.</summary>
    /// <remarks>Those that it passes over are freed, so the pool does not grow.</remarks>
    public T? Take(Func<T, bool> fits)
    {
        lock (_idle)
        {
            while (_idle.Count > 0)
            {
                T last = _idle.Pop();
                if (fits(last))
                    return last;
                _free(last);
            }
        }

        return null;
    }

    public void Return(T buffer)
    {
        lock (_idle)
            _idle.Push(buffer);
        _trimmer.Change(IdleMilliseconds, Timeout.Infinite);
    }

    private void FreeAll() => Take(fits: _ => false);
}
