using UglyToad.PdfPig.Tokens;

namespace TvDenoise.Codecs.Pdf;

/// <summary>A node of the page tree, with what it inherits.</summary>
internal sealed class PdfPage(PdfValue node, PdfPage? parent)
{
    private static readonly Box Letter = new(0, 0, 612, 792);

    private readonly double _rotation = node["Rotate"].Real ?? parent?._rotation ?? 0;
    private readonly Box _media = Box.Of(node["MediaBox"].Reals) ?? parent?._media ?? Letter;

    public PdfValue Contents => node["Contents"];

    public PdfValue Resources { get; } =
        node["Resources"].Exists || parent is null ? node["Resources"] : parent.Resources;

    public Box Visible => Box.Of(node["CropBox"].Reals)?.Within(_media) ?? _media;

    /// <summary>From the page's own space to points on the screen.</summary>
    public Transform Display => Transform.Turn(_rotation, node["UserUnit"].Real ?? 1);

    /// <summary>The pages, in the order in which they are read.</summary>
    public static IEnumerable<PdfPage> AllOf(PdfValue catalog)
    {
        var opened = new HashSet<IToken>();
        var waiting = new Stack<(PdfValue Node, PdfPage? Parent)>([(catalog["Pages"], null)]);
        while (waiting.Count > 0)
        {
            var (next, above) = waiting.Pop();
            Fail.Unless(next.IsDictionary, "a page of it is missing");
            var page = new PdfPage(next, above);
            PdfValue kids = next["Kids"];
            if (!kids.IsArray)
            {
                yield return page;
                continue;
            }

            Fail.Unless(opened.Add(kids.Token!) || kids.Items.Count == 0, "its pages form a loop");
            foreach (PdfValue kid in kids.Items.Reverse())
                waiting.Push((kid, page));
        }
    }
}
