using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Bmp;

/// <summary>
/// BMP. ImageSharp is not used: it misreads run lengths and bit fields, and drops
/// profiles.
/// </summary>
internal sealed class BmpCodec()
    : Codec("BMP", Holds.Alpha | Holds.Icc | Holds.Resolution | Holds.LookUp, ".bmp", ".dib")
{
    private const int PaletteEntryLength = 4;
    private const int CorePaletteEntryLength = 3;

    public override bool CanClaimAnySize => true;

    public override bool Recognizes(byte[] head) =>
        head.Has("BM"u8)
        && head.Length >= BmpHeader.FileHeaderLength + 4
        && BmpHeader.IsKnownLength(head.Little(BmpHeader.FileHeaderLength, 4));

    public override ImageSize Measure(FileBytes file)
    {
        var header = BmpHeader.Read(file);

        // Some writers leave out the padding of the last row.
        if (header.HasRuns)
            new BmpRuns(PixelData(file, header), header, indices: null).Unroll(CancellationToken.None);
        else
            file.Require(header.PixelStart, (header.Stride * (header.Height - 1)) + header.RowLength);

        SampleType type = header.HasMasks ? BmpBitFields.TypeOf(header) : SampleType.Unsigned(8);
        return ImageSize.OfPage(header.Width, header.Height, 4, type);
    }

    public override Decoded Read(FileBytes file, Workers workers)
    {
        var header = BmpHeader.Read(file);
        var losses = new List<string>();
        var metadata = new PageMetadata
        {
            Icc = ReadProfile(file, header, losses),
            Resolution = Resolution.Of(header.XPerMeter, header.YPerMeter, Resolution.InchesPerMeter),
        };
        if (!header.HasPalette)
            return new Decoded([metadata.AttachTo(BmpBitFields.Read(file, header, workers))], losses);

        ColorMap palette = ReadPalette(file, header);
        Page page = ReadIndices(file, header, workers.Token);
        if (palette.LookUp is { } lookUp)
            metadata = metadata with { LookUp = lookUp };
        else
            page = Narrowest(palette.Paint(page, losses), header);
        return new Decoded([metadata.AttachTo(page)], losses);
    }

    public override SampleType TypeFor(Page page) =>
        SampleType.Unsigned(page is { ChannelCount: 1, Type.MaxLevel: 1 } ? 1 : 8);

    public override void Write(TvImage image, Stream target, WriteContext context)
    {
        Page page = image.Pages[0];
        byte[] icc = PageMetadata.Of(page).IccFor(color: true, context.Warn) ?? [];
        ColorMap palette = page.ChannelCount == 1 ? ColorMap.Of(page) : new ColorMap([]);
        BmpHeader header = HeaderFor(page, palette.Colors.Length, icc.Length);
        if (header.PixelEnd + icc.Length > uint.MaxValue)
            throw new TvException(TvErrorId.WriteFailed, "A BMP file holds at most 4 GB. Use TIFF.");

        header.Write(target);
        target.Write(palette.ToBytes(PaletteEntryLength, redFirst: false));
        BottomUpRows.Write(page, header.Stride, target, context.Workers.Token);
        target.Write(icc);
    }

    private static BmpHeader HeaderFor(Page page, int paletteCount, int profileLength)
    {
        bool hasAlpha = page.Alpha is not null;
        bool hasProfile = profileLength > 0;
        int length = hasAlpha || hasProfile ? BmpHeader.Version5Length : BmpHeader.InfoLength;
        var (x, y) = PageMetadata.Of(page).Resolution?.Per(Resolution.InchesPerMeter, int.MaxValue) ?? (0, 0);
        var header = new BmpHeader
        {
            Length = length,
            PixelStart = BmpHeader.FileHeaderLength + length + (PaletteEntryLength * paletteCount),
            Width = page.Width,
            Height = page.Height,
            Bits = BottomUpRows.ChannelsOf(page).Length * page.Type.BitDepth,
            Compression = hasAlpha ? BmpCompression.BitFields : BmpCompression.None,
            XPerMeter = x,
            YPerMeter = y,
            PaletteCount = paletteCount,
            Masks = BmpBitFields.ByteMasks(hasAlpha),
            ColorSpace = hasProfile ? BmpHeader.EmbeddedProfile : BmpHeader.Srgb,
            ProfileLength = profileLength,
        };
        return header with { ProfileOffset = hasProfile ? header.PixelEnd - BmpHeader.FileHeaderLength : 0 };
    }

    private static byte[]? ReadProfile(FileBytes file, BmpHeader header, List<string> losses)
    {
        if (header.Length != BmpHeader.Version5Length)
            return null;
        if (header.ColorSpace == BmpHeader.LinkedProfile)
            losses.Add("Its link to an ICC profile in another file was left out.");
        if (header.ColorSpace != BmpHeader.EmbeddedProfile)
            return null;

        long start = BmpHeader.FileHeaderLength + header.ProfileOffset;
        if (header.ProfileLength > 0 && start + header.ProfileLength <= file.Length)
            return file.Read(start, header.ProfileLength);
        losses.Add(Losses.Damaged("ICC profile"));
        return null;
    }

    private static ColorMap ReadPalette(FileBytes file, BmpHeader header)
    {
        Fail.Unless(header.PaletteCount <= ColorMap.MostColors, "its palette is too long");
        int entryLength = header.Length == BmpHeader.CoreLength ? CorePaletteEntryLength : PaletteEntryLength;
        int start = BmpHeader.FileHeaderLength + header.Length;
        long count = Math.Min(1 << header.Bits, (header.PixelStart - start) / entryLength);
        if (header.PaletteCount > 0)
            count = Math.Min(count, header.PaletteCount);
        Fail.Unless(count > 0, "its palette is missing");
        return ColorMap.Read(file.Read(start, count * entryLength), entryLength, redFirst: false);
    }

    private static byte[] PixelData(FileBytes file, BmpHeader header) =>
        file.Read(header.PixelStart, file.Length - header.PixelStart);

    private static Page ReadIndices(FileBytes file, BmpHeader header, CancellationToken token)
    {
        Channel[] indices = SampleRows.NewChannels(1, (long)header.Width * header.Height);
        byte[] data = PixelData(file, header);
        if (header.HasRuns)
        {
            new BmpRuns(data, header, indices[0].Levels).Unroll(token);
        }
        else
        {
            var samples = new SampleRows(header.Bits);
            for (int row = 0; row < header.Height; row++)
            {
                token.ThrowIfCancellationRequested();
                int start = (int)(row * header.Stride);
                int firstPixel = header.RowOf(row) * header.Width;
                samples.Unpack(data, start, header.Width, indices, firstPixel);
            }
        }

        return Page.Of(header.Width, header.Height, SampleType.Unsigned(header.Bits), indices);
    }

    /// <summary>BMP can hold grey, and black and white, only in a palette.</summary>
    private static Page Narrowest(Page page, BmpHeader header)
    {
        page = page.GreyIfColorless();
        bool isBilevel = header.Bits == 1
            && !page.IsColor
            && Array.TrueForAll(page.Colors[0].Levels, level => level is 0 or byte.MaxValue);
        return isBilevel ? page.ConvertTo(SampleType.Unsigned(1)) : page;
    }
}
