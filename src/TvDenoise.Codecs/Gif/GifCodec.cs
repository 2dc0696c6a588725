using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Gif;

/// <summary>GIF, each frame a whole page as a viewer shows it.</summary>
/// <remarks>
/// ImageSharp is not used: it accepts short frames, misplaces the rows of small interlaced ones, and
/// moves colours even when they fit a palette.
/// </remarks>
internal sealed class GifCodec() : Codec("GIF", Holds.Alpha | Holds.Pages | Holds.LookUp, ".gif")
{
    /// <summary>The screen's flags: 8 bits a colour, and no palette for all frames.</summary>
    private const byte ScreenFlags = 0x70;

    public override int LongestSide => ushort.MaxValue;

    public override bool CanClaimAnySize => true;

    public override bool Recognizes(byte[] head) => head.Has("GIF87a"u8) || head.Has("GIF89a"u8);

    public override ImageSize Measure(FileBytes file)
    {
        var gif = new GifFile(file.All());
        gif.Frames.ForEach(GifLzw.RequireEnoughCodes);
        var page = ImageSize.OfPage(gif.Width, gif.Height, 4, SampleType.Unsigned(8));
        return page with { Pixels = page.Pixels * gif.Frames.Count };
    }

    public override Decoded Read(FileBytes file, Workers workers)
    {
        var gif = new GifFile(file.All());
        var nativeOnly = new List<string>();
        if (gif.Frames.Count > 1)
            nativeOnly.Add("the animation's timing");
        if (gif.HasComments)
            nativeOnly.Add("comments");

        bool keepsIndices = gif.Frames.TrueForAll(frame => IsLookedUp(frame, gif));
        var screen = new GifScreen(gif.Width, gif.Height, gif.Defects);
        var pages = new List<Page>();
        foreach (GifFrame frame in gif.Frames)
        {
            byte[] indices = GifLzw.Unpack(frame, workers.Token);
            bool isLast = pages.Count == gif.Frames.Count - 1;
            var metadata = new PageMetadata
            {
                LookUp = keepsIndices ? frame.Palette.LookUp : null,
                Native = new Source(frame.Control.Delay, frame.Extensions, isLast ? gif.ClosingExtensions : []),
                NativeOnly = nativeOnly,
            };
            pages.Add(metadata.AttachTo(keepsIndices ? PageOf(frame, indices) : screen.Show(frame, indices)));
        }

        return new Decoded(pages, gif.Defects);
    }

    public override string RemedyForGrowth(WriteContext context) =>
        "Each frame is written whole. A stronger `Beta` makes them smaller, as does `Format` Png for a still picture.";

    public override void Write(TvImage image, Stream target, WriteContext context)
    {
        const byte Background = 0;
        const byte NoAspectRatio = 0;
        target.Write("GIF89a"u8);
        target.Write(Bytes.Little(image.Pages.Max(page => page.Width), 2));
        target.Write(Bytes.Little(image.Pages.Max(page => page.Height), 2));
        target.Write([ScreenFlags, Background, NoAspectRatio]);

        bool CoversAll(Page page) =>
            page.Alpha is null && page.Width == image.Width && page.Height == image.Height;
        bool showsThrough = image.PageCount > 1 && !image.Pages.All(CoversAll);
        foreach (Page page in image.Pages)
            WriteFrame(page, showsThrough ? GifDisposal.Clear : GifDisposal.Keep, target, context);
        target.WriteByte(GifFile.Trailer);
    }

    /// <summary>
    /// Whether a frame is a whole picture of measurements, shown through a look-up
    /// table.
    /// </summary>
    private static bool IsLookedUp(GifFrame frame, GifFile gif) =>
        frame.Width == gif.Width
        && frame.Height == gif.Height
        && frame.Control.Transparent is null
        && frame.Palette.LookUp is not null;

    private static Page PageOf(GifFrame frame, byte[] indices)
    {
        Channel levels = new(Array.ConvertAll(indices, index => (ushort)index));
        return new Page(frame.Width, frame.Height, SampleType.Unsigned(8), [levels]);
    }

    private static void WriteFrame(Page page, GifDisposal disposal, Stream target, WriteContext context)
    {
        var source = PageMetadata.Of(page).Native as Source ?? new Source(0, [], []);
        var indexed = GifIndices.Of(page, context);
        target.Write(source.Before);
        new GifControl(disposal, source.Delay, indexed.Transparent).Write(target);

        byte[] corner = [0, 0, 0, 0];
        target.Write([GifFile.ImageSeparator, .. corner]);
        target.Write(Bytes.Little(page.Width, 2));
        target.Write(Bytes.Little(page.Height, 2));
        target.WriteByte(GifFile.HasPalette | GifFile.LargestPaletteSize);
        target.Write(indexed.Palette.ToBytes());
        target.WriteByte(GifLzw.WrittenIndexBits);
        GifFile.WriteBlocks(GifLzw.Pack(indexed.Indices, context.Workers.Token), target);
        target.Write(source.After);
    }

    /// <summary>A frame's delay, and the extension blocks around it.</summary>
    private sealed record Source(int Delay, byte[] Before, byte[] After);
}
