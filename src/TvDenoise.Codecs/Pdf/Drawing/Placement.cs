namespace TvDenoise.Codecs.Pdf;

/// <summary>How the pages use one picture.</summary>
/// <param name="Shown">Its first place, in points on the screen.</param>
internal sealed record Placement(long Picture, Transform Shown)
{
    /// <summary>Of its page. Anything less is an illustration, a logo or a strip.</summary>
    private const double LeastSheetShare = 0.25;

    /// <summary>Of the smaller picture. Neighbours often overlap by a hair.</summary>
    private const double LeastOverlap = 0.05;

    /// <summary>Counted from 1.</summary>
    public List<int> Pages { get; } = [];

    /// <summary>Whether it takes only a little of some page.</summary>
    public bool IsSmall { get; private set; }

    /// <summary>Whether a picture that is not small lies over or under another.</summary>
    public bool IsLayer { get; private set; }

    /// <summary>Whether one of its pages has fonts.</summary>
    public bool HasText { get; private set; }

    /// <summary>The pictures that the pages draw, in the order of their first use.</summary>
    public static List<Placement> AllOf(PdfFile file, LeftPictures left, CancellationToken token)
    {
        var contents = new ContentReader(file.Objects, token);
        var inOrder = new List<Placement>();
        var byPicture = new Dictionary<long, Placement>();
        int number = 0;
        foreach (PdfPage page in PdfPage.AllOf(file.Catalog))
        {
            number++;
            Drawn drawn = contents.Read(page);
            if (!drawn.IsWhole)
                left.Add("any in content that cannot be read", [number]);
            foreach (long picture in drawn.Pictures.Where(picture => picture != Drawn.Inline))
            {
                if (!byPicture.TryGetValue(picture, out Placement? placement))
                    inOrder.Add(placement = byPicture[picture] = new(picture, drawn[picture].Then(page.Display)));
                placement.AddUse(number, page, drawn);
            }
        }

        return inOrder;
    }

    private static bool Overlap(Box one, Box other) =>
        one.Within(other).Area > LeastOverlap * Math.Min(one.Area, other.Area);

    private void AddUse(int number, PdfPage page, Drawn drawn)
    {
        Pages.Add(number);
        HasText |= page.Resources["Font"].HasEntries;
        Box visible = page.Visible;
        Box bounds = drawn[Picture].Bounds.Within(visible);
        IsSmall |= !(bounds.Area >= LeastSheetShare * visible.Area);
        IsLayer |= !IsSmall && drawn.Pictures.Any(other => other != Picture && Overlap(bounds, drawn[other].Bounds));
    }
}
