namespace TvDenoise.Imaging;

/// <summary>One call under way: its threads, how many pages it may hold, and its listeners.</summary>
internal sealed class Work(Workers workers, int pagesAtOnce = 1, WorkContext? listeners = null)
{
    private readonly object _telling = new();
    private double _pagesDone;

    public Workers Workers => workers;

    public void Warn(string warning)
    {
        lock (_telling)
            listeners?.Warn?.Invoke(warning);
    }

    public void Advance(double pages, int pageCount)
    {
        lock (_telling)
        {
            _pagesDone += pages;

            // Thirds of a page must add up to a whole one.
            listeners?.Progress?.Report(new PageProgress(Math.Round(_pagesDone, 3), pageCount));
        }
    }

    /// <summary>Makes several items at once, and takes them one by one in their order.</summary>
    public void InOrder<T>(int count, Func<int, T> make, Action<T> take) =>
        new OrderedLoop<T>(pagesAtOnce, make, take).Run(count, workers);
}
