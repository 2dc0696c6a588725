using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>What is solved at once: a page, or the pages of a volume. Turns them into planes and back.</summary>
internal sealed class Block(IReadOnlyList<QuantizedPage> sheets, bool opponent)
{
    private readonly Page _first = sheets[0].Page;

    public IReadOnlyList<QuantizedPage> Pages => sheets;

    public ColorAxis[] Axes { get; } = !sheets[0].Page.IsColor ? ColorAxis.Grey : opponent ? ColorAxis.Opponent : ColorAxis.Separate;

    public int Count => checked(_first.PixelCount * sheets.Count);

    /// <summary>The sheets' hidden pixels end to end, if there are any.</summary>
    public bool[]? Hidden => field ??= sheets.Count == 1 || sheets.All(sheet => sheet.Hidden is null)
        ? sheets[0].Hidden
        : [.. sheets.SelectMany(sheet => sheet.Hidden ?? new bool[_first.PixelCount])];

    public Plane Split(ColorAxis axis, int[] buffer, Workers workers)
    {
        int white = _first.Type.MaxLevel;
        for (int index = 0; index < sheets.Count; index++)
        {
            workers.ForRanges(_first.PixelCount, 1 << 16, (start, end) =>
                axis.Apply(sheets[index].Colors, white, start, buffer.AsSpan((index * _first.PixelCount) + start, end - start)));
        }

        return new Plane(_first.Width, _first.Height, sheets.Count, (axis.Span * white) + 1, Plane.White / white / axis.Length, buffer);
    }

    public Page[] Merge(Plane[] planes, Workers workers)
    {
        var pages = new Page[sheets.Count];
        for (int index = 0; index < pages.Length; index++)
        {
            var colors = new ushort[planes.Length][];
            for (int color = 0; color < colors.Length; color++)
                colors[color] = Arrays.Uninitialized<ushort>(_first.PixelCount);
            workers.ForRanges(_first.PixelCount, 1 << 14, (start, end) =>
            {
                for (int color = 0; color < colors.Length; color++)
                    ColorAxis.Undo(Axes, planes, color, _first.Type.MaxLevel, (index * _first.PixelCount) + start, colors[color].AsSpan(start, end - start));
            });
            pages[index] = sheets[index].Rebuild(colors);
        }

        return pages;
    }
}
