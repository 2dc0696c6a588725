namespace TvDenoise.Imaging;

/// <summary>Collects warnings about pages, so that each is told once, with its pages' numbers.</summary>
internal sealed class PageWarnings(int pageCount)
{
    private const int MostNamed = 12;

    private readonly List<(string Text, int Page)> _warnings = [];

    public void Add(IEnumerable<string> warnings, int[] pages)
    {
        foreach (string text in warnings)
            _warnings.AddRange(pages.Select(page => (text, page)));
    }

    public void Tell(Work work)
    {
        foreach (var same in _warnings.GroupBy(warning => warning.Text, warning => warning.Page))
            work.Warn(Heading([.. same.Distinct().OrderBy(page => page)]) + same.Key);
    }

    private string Heading(int[] pages)
    {
        if (pages.Length == pageCount)
            return "";
        string named = string.Join(", ", pages.Take(MostNamed).Select(page => page + 1));
        return pages.Length switch
        {
            1 => $"Page {named}: ",
            <= MostNamed => $"Pages {named}: ",
            _ => $"Pages {named} and {pages.Length - MostNamed} more: ",
        };
    }
}
