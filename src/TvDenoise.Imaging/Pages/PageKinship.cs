namespace TvDenoise.Imaging;

/// <summary>Tells a stack, whose pages share a setting, from a document, whose pages do not.</summary>
internal static class PageKinship
{
    /// <summary>The numbers of the pages that share each setting.</summary>
    public static IReadOnlyList<int[]> Groups(PageSet pages, bool asVolume, Work work)
    {
        IEnumerable<int> numbers = Enumerable.Range(0, pages.Count);
        StackLayout? stack = pages.Header.Stack;
        if (stack is null && !asVolume && !IsPlainStack(pages, work))
            return [.. numbers.Select(number => new[] { number })];

        // A label or an overview in the same file has another form than the frames.
        return [.. numbers
            .GroupBy(number => (stack?.ChannelOf(number), FormOf(pages.Infos[number])))
            .Select(group => group.ToArray())];
    }

    private static (int, int, SampleType, bool) FormOf(PageInfo page) =>
        (page.Width, page.Height, page.Type, page.IsColor);

    /// <summary>With no description, depth and medium decide. Where they cannot, the samples do.</summary>
    private static bool IsPlainStack(PageSet pages, Work work)
    {
        if (pages.Header.Roles is not null)
            return false;
        PageInfo first = pages.Infos[0];
        if (pages.Count == 1 || pages.Infos.Any(page => FormOf(page) != FormOf(first)))
            return false;
        PageMedium medium = pages.Header.MediumOf(pages.Read(0, work.Workers));
        return (medium, first.Type.BitDepth) switch
        {
            (PageMedium.Animation, _) => true,
            (_, 1) => false,
            (PageMedium.Paper, <= 8) => false,
            (PageMedium.Unknown, > 8) => true,
            _ => EachResemblesTheLast(pages, work),
        };
    }

    /// <summary>It looks at every page, since the others' setting could harm a single odd one.</summary>
    private static bool EachResemblesTheLast(PageSet pages, Work work)
    {
        bool resembles = true;
        PageLook? last = null;
        work.InOrder(pages.Count, LookAt, Compare);
        return resembles;

        PageLook? LookAt(int number) =>
            Volatile.Read(ref resembles) ? new PageLook(pages.Read(number, work.Workers)) : null;

        void Compare(PageLook? look)
        {
            if (look is not null && last is not null && !look.Resembles(last))
                Volatile.Write(ref resembles, false);
            last = look;
        }
    }
}
