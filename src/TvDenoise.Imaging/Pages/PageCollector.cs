namespace TvDenoise.Imaging;

/// <summary>Keeps the results of an operation in memory.</summary>
/// <param name="keepsSources">Whether the pages that they were made from are kept too.</param>
internal sealed class PageCollector(int count, bool keepsSources = false) : IPageSink
{
    public Page[] Sources { get; } = new Page[keepsSources ? count : 0];

    public Page[] Results { get; } = new Page[count];

    public void Prepare(WorkedPage page)
    {
    }

    public void Append(WorkedPage page)
    {
        Results[page.Number] = page.Result;
        if (keepsSources)
            Sources[page.Number] = page.Source;
    }
}
