namespace TvDenoise.Codecs.Tiff;

/// <summary>A directory that goes with a page, and is no page itself.</summary>
/// <param name="IsLevel">Whether it claims to be the page at a smaller size. The others are left as they are.</param>
internal sealed record TiffAttachment(TiffImage Image, bool IsLevel);

/// <summary>Tells the pages in a file's chain of directories from their levels, labels and masks.</summary>
internal static class PyramidPlan
{
    /// <returns>The pages. Every other directory has been attached to one of them.</returns>
    public static List<TiffImage> Sort(List<TiffImage> chain)
    {
        var marks = new SlideMarks(chain);
        List<TiffImage> pictures = chain.FindAll(image => !marks.IsAside(image));
        if (pictures.Count == 0)
            return chain;

        var pages = new List<TiffImage>();
        for (int next = 0; next < pictures.Count;)
        {
            TiffImage page = pictures[next++];
            pages.Add(page);
            List<TiffImage> levels = LevelsFrom(pictures, next, page);
            if (!FormPyramid(page, levels, marks))
                continue;
            Attach(levels, pages);
            next += levels.Count;
        }

        AttachAsides(chain, pages, marks);
        return pages;
    }

    /// <summary>SubIFDs hold levels by their nature.</summary>
    public static TiffAttachment OfSubDirectory(TiffImage image) => new(image, IsLevel: !image.Layout.Tags.IsMask);

    private static List<TiffImage> LevelsFrom(List<TiffImage> pictures, int start, TiffImage page)
    {
        int end = start;
        while (end < pictures.Count && MayBeLevel(pictures[end], page.Layout))
            end++;
        return pictures.GetRange(start, end - start);
    }

    private static bool MayBeLevel(TiffImage image, TiffLayout page)
    {
        TiffLayout level = image.Layout;
        bool looksLikeOne = page.IsTiled && level.IsTiled && HasShapeOf(level, page);
        return image.CanBeCopied && IsSmaller(level, page) && (level.Tags.IsReducedCopy || looksLikeOne);
    }

    private static bool IsSmaller(TiffLayout level, TiffLayout page) =>
        level.Width <= page.Width && level.Height <= page.Height && level.Pixels < page.Pixels;

    /// <summary>Either side may have been rounded either way.</summary>
    private static bool HasShapeOf(TiffLayout level, TiffLayout page) =>
        (level.Width - 1.0) / page.Width <= (level.Height + 1.0) / page.Height
        && (level.Height - 1.0) / page.Height <= (level.Width + 1.0) / page.Width;

    /// <summary>One smaller picture alone may be a scanner's preview, or the next page of a document.</summary>
    private static bool FormPyramid(TiffImage page, List<TiffImage> levels, SlideMarks marks)
    {
        bool IsMarkedAndTiled(TiffImage level) =>
            level.Layout.Tags.IsReducedCopy && (level.Layout.IsTiled || page.Layout.IsTiled);
        return marks.IsAperio || levels.Exists(IsMarkedAndTiled) || levels.Select(SizeOf).Distinct().Count() > 1;
    }

    /// <summary>Levels that come several to a size are those of as many pages, as of a slide's channels.</summary>
    private static void Attach(List<TiffImage> levels, List<TiffImage> pages)
    {
        foreach (TiffImage[] ofOneSize in levels.GroupBy(SizeOf).Select(group => group.ToArray()))
        {
            for (int index = 0; index < ofOneSize.Length; index++)
            {
                TiffImage page = pages[Math.Max(0, pages.Count - ofOneSize.Length + index)];

                // Some scanners pad each level to whole tiles. In strips, another shape is another picture.
                TiffLayout level = ofOneSize[index].Layout;
                page.Attachments.Add(new(ofOneSize[index], level.IsTiled || HasShapeOf(level, page.Layout)));
            }
        }
    }

    private static void AttachAsides(List<TiffImage> chain, List<TiffImage> pages, SlideMarks marks)
    {
        int owner = 0;
        foreach (TiffImage image in chain)
        {
            if (owner + 1 < pages.Count && pages[owner + 1] == image)
                owner++;
            else if (marks.IsAside(image))
                pages[owner].Attachments.Add(new(image, IsLevel: false));
        }
    }

    private static (int, int) SizeOf(TiffImage image) => (image.Layout.Width, image.Layout.Height);
}
