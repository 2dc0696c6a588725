using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>An attachment in memory. Its page carries it, since the file may be closed before it is saved.</summary>
internal sealed class LoadedAttachment
{
    private readonly bool _claimsToBeLevel;
    private readonly Page[] _pageAsRead;

    /// <summary>Its parts, if it has the form of a level of the page.</summary>
    private readonly Page[]? _level;

    /// <param name="page">The parts of its page.</param>
    public LoadedAttachment(FileBytes file, TiffAttachment attachment, Page[] page, Func<TiffImage, Page[]> decode)
    {
        Image = attachment.Image;
        Chunks = Array.ConvertAll(Image.Chunks.Extents, chunk => file.Read(chunk.Start, chunk.Length));
        _claimsToBeLevel = attachment.IsLevel;
        _pageAsRead = page;
        _level = attachment.IsLevel && CouldBeLevelOf(page) ? decode(Image) : null;
    }

    public TiffImage Image { get; }

    /// <summary>Its strips or tiles as they are stored.</summary>
    public byte[][] Chunks { get; }

    /// <summary>The parts of a level, made to show what its page shows now.</summary>
    /// <returns>Null for what is to be copied as it is.</returns>
    public Page[]? Follow(Page[] page, WriteContext context)
    {
        if (!_claimsToBeLevel)
            return null;
        static Page Beside(Page part, Page full) => part.OnScaleOf(full) with { Metadata = full.Metadata };
        Page[]? level = _level?.Zip(page, Beside).ToArray();
        if (page.Zip(_pageAsRead, (now, before) => now.HasColorsOf(before)).All(isSame => isSame))
            return level;

        if (level is not null && Shrinking.ScaleOf(level[0], _pageAsRead[0].OnScaleOf(page[0])) is { } scale)
            return [.. page.Zip(level, (part, old) => new Shrinking(part, scale).Repaint(old, context.Workers))];
        context.Warn(
            $"A picture of {Image.Layout.Width} x {Image.Layout.Height} in its pyramid is no smaller copy of a page. "
            + "It was left as it was.");
        return null;
    }

    private bool CouldBeLevelOf(Page[] page)
    {
        PageInfo own = Image.Colors.InfoOf(0);
        bool fitsInside = own.Width <= page[0].Width && own.Height <= page[0].Height;
        bool hasItsSamples = own.Type == page[0].Type && own.ChannelCount == page[0].ChannelCount;
        return fitsInside && hasItsSamples && Image.Colors.Parts == page.Length;
    }
}
