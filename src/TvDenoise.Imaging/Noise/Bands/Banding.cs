using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>
/// The offsets that a sensor or a scanner adds to whole rows or columns. They are neither grain nor picture, so
/// they are taken off before either is judged.
/// </summary>
internal static class Banding
{
    /// <returns>The very same page if it has none.</returns>
    public static QuantizedPage TakeOff(QuantizedPage page, Workers workers)
    {
        if (!CanHave(page.Page))
            return page;
        var colors = new ushort[page.Colors.Length][];
        workers.For(colors.Length, color => colors[color] = TakeOff(page.Colors[color], page.Page));
        return colors.SequenceEqual(page.Colors) ? page : page.With(colors);
    }

    /// <summary>Where white is 255.</summary>
    public static double Sigma(QuantizedPage page)
    {
        double Of(ushort[] levels, bool ofRows) => new LineOffsets(levels, page.Page.Width, ofRows).Sigma;
        double levels = page.Colors.Max(color => Math.Max(Of(color, ofRows: true), Of(color, ofRows: false)));
        return levels * Page.White / page.Page.Type.MaxLevel;
    }

    private static bool CanHave(Page page) =>
        page.Type.MaxLevel >= byte.MaxValue && Math.Min(page.Width, page.Height) >= LineOffsets.ShortestLine;

    private static ushort[] TakeOff(ushort[] levels, Page page)
    {
        LineOffsets? Find(bool ofRows) =>
            new LineOffsets(levels, page.Width, ofRows) is var offsets && offsets.AreBands() ? offsets : null;
        LineOffsets? rows = Find(ofRows: true);
        LineOffsets? columns = Find(ofRows: false);
        bool isScreen = rows is not null && columns is not null && rows.Repeat() && columns.Repeat();
        if (isScreen || (rows ?? columns) is null)
            return levels;
        int[] byRow = Rounded(rows, page.Height);
        int[] byColumn = Rounded(columns, page.Width);
        bool areUnderALevel = AreMostlyZero(byRow) && AreMostlyZero(byColumn);
        return areUnderALevel ? levels : Subtract(levels, byRow, byColumn, page.Type.MaxLevel);
    }

    private static bool AreMostlyZero(int[] offsets) => offsets.Count(offset => offset != 0) < offsets.Length / 3;

    private static int[] Rounded(LineOffsets? offsets, int lines) =>
        [.. Enumerable.Range(0, lines).Select(line => (int)Math.Round(offsets?.Of(line) ?? 0))];

    /// <summary>Black and white have lost their offset, and stay.</summary>
    [MethodImpl(Jit.Hot)]
    private static ushort[] Subtract(ushort[] levels, int[] byRow, int[] byColumn, int white)
    {
        var result = new ushort[levels.Length];
        for (int y = 0, pixel = 0; y < byRow.Length; y++)
        {
            for (int x = 0; x < byColumn.Length; x++, pixel++)
            {
                int level = levels[pixel];
                bool isClipped = level == 0 || level == white;
                result[pixel] = (ushort)(isClipped ? level : Math.Clamp(level - byRow[y] - byColumn[x], 0, white));
            }
        }

        return result;
    }
}
