using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging.Documents;

/// <summary>Finds out whether ink on paper explains a page, since nobody may look at the result.</summary>
internal static class DocumentCheck
{
    private const string Photograph =
        "It looks like a photograph, not like ink on paper. Black and white loses most of it.";

    private const string LostOutlines =
        "Much of what looks like writing came out white. Look at the result, and try a lower `Strength` or `Beta`.";

    private const string FaintMarks =
        "It came out blank, but has faint marks. They may be very pale writing, or the back of the sheet.";

    /// <summary>Real pages have up to a third of uneven paper, and photographs from about 0.6.</summary>
    private const double MostUnevenShare = 0.5;

    private const double MostLostShare = 0.25;

    /// <summary>About the outline of a word.</summary>
    private const int MostEdgesOnBlank = 300;

    /// <param name="bits">The result, with 0 for ink.</param>
    /// <returns>A warning, or null where there is no doubt.</returns>
    public static string? Doubt(Darkness darkness, Edge[] edges, Outlines? outlines, ushort[] bits)
    {
        if (darkness.UnevenShare > MostUnevenShare)
            return Photograph;
        if (outlines is null)
            return edges.Count(edge => edge.IsAboveGrain) > MostEdgesOnBlank ? FaintMarks : null;
        Edge[] sample = outlines.Edges.Thinned();
        int lost = sample.Count(edge => !HasInkBeside(edge, bits, darkness.Levels.Width));
        return lost > MostLostShare * sample.Length ? LostOutlines : null;
    }

    [MethodImpl(Jit.Hot)]
    private static bool HasInkBeside(Edge edge, ushort[] bits, int width)
    {
        for (int y = Math.Max(0, edge.Y - 1); y <= edge.Y + 1 && y * width < bits.Length; y++)
        {
            if (bits.AsSpan((y * width) + edge.X - 1, 3).IndexOf((ushort)0) >= 0)
                return true;
        }

        return false;
    }
}
