using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>An attachment in memory. Its page carries it, since the file may be closed before it is saved.</summary>
internal sealed class LoadedAttachment
{
    /// <param name="page">The parts of its page.</param>
    public LoadedAttachment(FileBytes file, TiffAttachment attachment, Page[] page, Func<TiffImage, Page[]> decode)
    {
        Image = attachment.Image;
        Chunks = Array.ConvertAll(Image.Chunks.Extents, chunk => file.Read(chunk.Start, chunk.Length));
        ClaimsToBeLevel = attachment.IsLevel;
        Level = attachment.IsLevel && CouldBeLevelOf(page) ? decode(Image) : null;
    }

    public TiffImage Image { get; }

    /// <summary>Its strips or tiles as they are stored.</summary>
    public byte[][] Chunks { get; }

    public bool ClaimsToBeLevel { get; }

    /// <summary>Its parts, if it has the form of a level of the page.</summary>
    public Page[]? Level { get; }

    private bool CouldBeLevelOf(Page[] page)
    {
        PageInfo own = Image.Colors.InfoOf(0);
        bool fitsInside = own.Width <= page[0].Width && own.Height <= page[0].Height;
        bool hasItsSamples = own.Type == page[0].Type && own.ChannelCount == page[0].ChannelCount;
        return fitsInside && hasItsSamples && Image.Colors.Parts == page.Length;
    }
}
