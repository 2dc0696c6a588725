using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Makes the levels of one page show what it shows now.</summary>
/// <param name="page">Its parts.</param>
/// <param name="asRead">Those of the file, by which a level is known to be one.</param>
internal sealed class LevelMaker(Page[] page, Page[] asRead, WriteContext context)
{
    private readonly bool _isUnchanged = page.Zip(asRead, (now, before) => now.HasColorsOf(before)).All(same => same);
    private readonly Shrinking _before = new(asRead[0].OnScaleOf(page[0]), context.Workers);
    private readonly Shrinking[] _now = Array.ConvertAll(page, part => new Shrinking(part, context.Workers));

    /// <returns>The parts of the level, or null for what is to be copied as it is.</returns>
    public Page[]? Remake(LoadedAttachment attachment)
    {
        static Page Beside(Page part, Page full) => part.OnScaleOf(full) with { Metadata = full.Metadata };
        Page[]? level = attachment.Level?.Zip(page, Beside).ToArray();
        if (_isUnchanged || !attachment.ClaimsToBeLevel)
            return level;
        if (level is not null && _before.ScaleOf(level[0]) is { } scale)
            return [.. _now.Zip(level, (part, old) => part.Repaint(old, scale))];

        TiffLayout layout = attachment.Image.Layout;
        context.Warn(
            $"A picture of {layout.Width} x {layout.Height} in its pyramid is no smaller copy of a page. "
            + "It was left as it was.");
        return null;
    }
}
