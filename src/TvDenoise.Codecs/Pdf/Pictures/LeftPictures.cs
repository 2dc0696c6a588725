namespace TvDenoise.Codecs.Pdf;

/// <summary>Gathers why pictures are left as they are, for one warning that gives the pages.</summary>
internal sealed class LeftPictures
{
    private const int MostRanges = 12;

    private readonly SortedDictionary<string, SortedSet<int>> _pagesByKind = new(StringComparer.Ordinal);

    /// <summary>Such as "JBIG2 on pages 1-4; CMYK on page 7". Null if there are none.</summary>
    public string? List => _pagesByKind.Count == 0
        ? null
        : string.Join("; ", _pagesByKind.Select(kind => $"{kind.Key} on {Name(kind.Value)}"));

    /// <summary>Such as "pages 1-4, 9".</summary>
    /// <param name="pages">In rising order.</param>
    public static string Name(IReadOnlyCollection<int> pages)
    {
        static string RangeOf(long[] run) => run.Length == 1 ? $"{run[0]}" : $"{run[0]}-{run[^1]}";
        string[] ranges = [.. pages.Select(page => (long)page).Runs().Select(RangeOf)];
        string more = ranges.Length > MostRanges ? " and more" : "";
        return $"{(pages.Count == 1 ? "page" : "pages")} {string.Join(", ", ranges.Take(MostRanges))}{more}";
    }

    /// <summary>Any thread may add.</summary>
    public void Add(string kind, IEnumerable<int> pages)
    {
        lock (_pagesByKind)
        {
            if (!_pagesByKind.TryGetValue(kind, out SortedSet<int>? known))
                _pagesByKind[kind] = known = [];
            known.UnionWith(pages);
        }
    }
}
