namespace TvDenoise.Imaging;

/// <summary>The pages of a picture, which any thread may read in any order.</summary>
internal sealed class PageSet(
    ImageHeader header, IReadOnlyList<PageInfo> infos, Func<int, Workers, Page> read)
{
    public ImageHeader Header => header;

    public IReadOnlyList<PageInfo> Infos => infos;

    public int Count => infos.Count;

    /// <summary>What reports give. A document without pictures has no size.</summary>
    public PageInfo FirstInfo => Count > 0 ? infos[0] : new PageInfo(0, 0, SampleType.Unsigned(1), ChannelCount: 1);

    public Page Read(int number, Workers workers) => read(number, workers);

    /// <summary>Makes something of each page and its number, and tells the progress.</summary>
    public List<T> Map<T>(Work work, Func<Page, int, T> make)
    {
        var results = new List<T>(Count);
        ForEach(work, make, results.Add);
        return results;
    }

    /// <summary>Works on each page by itself, and holds only a few on their way to the sink.</summary>
    public void Stream(IPageSink sink, Work work, Func<Page, int, WorkedPage> make)
    {
        WorkedPage MakeAndPrepare(Page page, int number)
        {
            WorkedPage worked = make(page, number);
            sink.Prepare(worked);
            return worked;
        }

        ForEach(work, MakeAndPrepare, sink.Append);
    }

    /// <summary>Makes something of each page, on its reference's scale, and the reference's page.</summary>
    public List<T> MapWith<T>(PageSet reference, Work work, Func<Page, Page, T> make)
    {
        RequireSizeOf(reference, "reference");
        return Map(work, (page, number) =>
        {
            Page theirs = reference.Read(number, work.Workers);
            return make(page.OnScaleOf(theirs), theirs);
        });
    }

    /// <summary>The page numbers of each volume, in order of depth.</summary>
    public IReadOnlyList<int[]> Volumes()
    {
        IReadOnlyList<int[]> volumes = header.Stack?.Volumes ?? [[.. Enumerable.Range(0, Count)]];
        if (volumes.Count == 0)
        {
            throw new TvException(
                TvErrorId.UnsupportedFormat,
                "Its description does not say which pages are slices and which are channels "
                + "or times. Leave out `Volume` to denoise page by page.");
        }

        foreach (int[] volume in volumes)
            Array.ForEach(volume, number => RequireFormOf(number, volume[0]));
        return volumes;
    }

    /// <param name="role">What the other picture is to this one, such as "reference".</param>
    public void RequireSizeOf(PageSet other, string role)
    {
        string name = $"{role} {other.Header.Name}";
        if (other.Count != Count)
            throw Mismatch($"It has {Count} page(s), but the {name} has {other.Count}.");
        for (int number = 0; number < Count; number++)
            RequireSizeOf(number, other.Infos[number], name);
    }

    public void RequireSizeOf(int number, PageInfo other, string role)
    {
        PageInfo page = infos[number];
        if (page.Width == other.Width && page.Height == other.Height)
            return;
        string subject = Count == 1 ? "It" : $"Page {number + 1}";
        throw Mismatch(
            $"{subject} is {page.Width} x {page.Height}, "
            + $"but the {role} is {other.Width} x {other.Height}.");
    }

    private static TvException Mismatch(string message) => new(TvErrorId.SizeMismatch, message);

    private void ForEach<T>(Work work, Func<Page, int, T> make, Action<T> take) =>
        work.InOrder(Count, number => make(Read(number, work.Workers), number), result =>
        {
            take(result);
            work.Advance(1, Count);
        });

    private void RequireFormOf(int number, int first)
    {
        RequireSizeOf(number, infos[first], $"volume's page {first + 1}");
        PageInfo page = infos[number];
        if (page.Type == infos[first].Type && page.IsColor == infos[first].IsColor)
            return;
        throw Mismatch(
            $"Page {number + 1} has other channels or bits than page {first + 1}, "
            + "so they are not one volume.");
    }
}
