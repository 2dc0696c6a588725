using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>PNG on the runtime's zlib.</summary>
/// <remarks>
/// ImageSharp is not used here: it accepts short picture data, drops profiles and low bit depths, and encodes more
/// slowly than the solver solves. With the chunks walked anyway, only the filters were left for it to do.
/// </remarks>
internal sealed class PngCodec() : Codec("PNG", Holds.Everything & ~(Holds.Pages | Holds.Iptc), ".png")
{
    private const int UsesPalette = 1, UsesColor = 2, UsesAlpha = 4;
    private const int BestDeflateRatio = 1032;
    private const int ChunkBytes = 1 << 18;

    public override bool Recognizes(byte[] head) => head.Has(PngChunk.Signature);

    public override ImageSize Measure(FileBytes file)
    {
        var header = Header.Of(file);
        return ImageSize.OfPage(header.Width, header.Height, header.HasPalette ? 4 : header.Channels, SampleType.Unsigned(header.HasPalette ? 8 : header.Bits));
    }

    public override Decoded Read(FileBytes file, Workers workers)
    {
        var header = Header.Of(file);
        List<PngChunk> chunks = PngChunk.ReadAll(file, workers.Token);
        if (chunks.Exists(chunk => chunk.Type == "acTL" && chunk.Data.Big(0, 4) > 1))
            throw Fail.Unsupported("Animated PNG");
        chunks.RemoveAll(chunk => chunk.Type is "acTL" or "fcTL" or "fdAT");
        byte[]? Find(string type) => chunks.Find(chunk => chunk.Type == type)?.Data;

        Page page = Page.Of(header.Width, header.Height, SampleType.Unsigned(header.Bits), ReadSamples(header, chunks, workers.Token));
        byte[]? transparency = page.Alpha is null ? Find("tRNS") : null;
        if (header.HasPalette)
            page = FromPalette(page, Find("PLTE") ?? throw Fail.Corrupt("its palette is missing"), transparency, mayBeGrey: Find("iCCP") is null);
        else if (transparency is not null)
            page = WithColorKey(page, transparency);
        return new Decoded(PngMetadata.Read(chunks, page.IsColor, !header.HasPalette && transparency is null).AttachTo(page));
    }

    public override SampleType TypeFor(Page page) =>
        SampleType.Unsigned(page.Type.BitDepth > 8 ? 16 : page.ChannelCount == 1 && page.Type.MaxLevel is 1 or 3 or 15 ? page.Type.BitDepth : 8);

    public override void Write(TvImage image, Stream target, WriteContext context)
    {
        Page page = image.Pages[0];
        byte colorType = (byte)((page.IsColor ? UsesColor : 0) | (page.Alpha is null ? 0 : UsesAlpha));
        target.Write(PngChunk.Signature);
        PngChunk.Write(target, "IHDR", [.. Bytes.Big(page.Width, 4), .. Bytes.Big(page.Height, 4), (byte)page.Type.BitDepth, colorType, 0, 0, 0]);
        PngMetadata.Write(PageMetadata.Of(page), page.IsColor, target, context.Warn);

        var rows = new SampleRows(page.Type.BitDepth);
        Channel[] channels = SampleRows.ChannelsOf(page);
        int length = checked((int)rows.Length(page.Width, channels.Length)), pixel = (int)rows.Length(1, channels.Length);
        byte[] row = new byte[PngFilters.Margin + length], above = new byte[row.Length], filtered = new byte[1 + length];
        filtered[0] = PngFilters.Paeth;
        using var packed = new MemoryStream();
        using (Stream deflater = Zlib.Deflater(packed))
        {
            for (int y = 0; y < page.Height; y++, (row, above) = (above, row))
            {
                context.Workers.Token.ThrowIfCancellationRequested();
                rows.Pack(channels, y * page.Width, page.Width, row.AsSpan(PngFilters.Margin));
                PngFilters.ApplyPaeth(row, above, pixel, filtered.AsSpan(1));
                deflater.Write(filtered, 0, filtered.Length);
                if (packed.Length >= ChunkBytes)
                    Drain();
            }
        }

        Drain();
        PngChunk.Write(target, "IEND", []);

        void Drain()
        {
            PngChunk.Write(target, "IDAT", packed.GetBuffer().AsSpan(0, (int)packed.Length));
            packed.SetLength(0);
        }
    }

    private static Channel[] ReadSamples(Header header, List<PngChunk> chunks, CancellationToken token)
    {
        var packed = new MemoryStream();
        foreach (PngChunk chunk in chunks.FindAll(chunk => chunk.Type == "IDAT"))
            packed.Write(chunk.Data, 0, chunk.Data.Length);
        packed.Position = 0;
        var rows = new SampleRows(header.Bits);
        Fail.Unless(rows.Length(header.Width, header.Channels) * header.Height <= BestDeflateRatio * packed.Length, Fail.EndsEarly);

        // Adam7's passes, as the first column and row and the steps between columns and rows.
        int[] passes = header.Interlaced ? [0, 0, 8, 8, 4, 0, 8, 8, 0, 4, 4, 8, 2, 0, 4, 4, 0, 2, 2, 4, 1, 0, 2, 2, 0, 1, 1, 2] : [0, 0, 1, 1];
        Channel[] channels = SampleRows.NewChannels(header.Channels, (long)header.Width * header.Height);
        using Stream inflater = Zlib.Inflater(packed);
        for (int pass = 0; pass < passes.Length; pass += 4)
        {
            int left = passes[pass], step = passes[pass + 2], count = (header.Width - left + step - 1) / step;
            byte[] row = new byte[PngFilters.Margin + rows.Length(count, channels.Length)], above = new byte[row.Length];
            for (int y = passes[pass + 1]; y < header.Height && count > 0; y += passes[pass + 3], (row, above) = (above, row))
            {
                token.ThrowIfCancellationRequested();
                int filter = inflater.ReadByte();
                inflater.ReadExactly(row, PngFilters.Margin, row.Length - PngFilters.Margin);
                PngFilters.Undo(filter, row, above, (int)rows.Length(1, channels.Length));
                rows.Unpack(row, PngFilters.Margin, count, channels, (y * header.Width) + left, step);
            }
        }

        return channels;
    }

    private static Page FromPalette(Page indices, byte[] palette, byte[]? alphas, bool mayBeGrey)
    {
        IEnumerable<int> entries = Enumerable.Range(0, palette.Length / 3);
        List<ushort[]> tables = [.. Enumerable.Range(0, 3).Select(color => entries.Select(entry => (ushort)palette[(3 * entry) + color]).ToArray())];
        if (alphas is not null)
            tables.Add([.. entries.Select(entry => (ushort)(entry < alphas.Length ? alphas[entry] : 255))]);
        Page page = Page.Of(indices.Width, indices.Height, SampleType.Unsigned(8), SampleRows.Expand(indices.Colors[0].Levels, tables));
        return mayBeGrey ? page.GreyIfColorless() : page;
    }

    /// <summary>A transparent colour becomes alpha, since denoising would move pixels on to it and off it.</summary>
    private static Page WithColorKey(Page page, byte[] key)
    {
        var alpha = new ushort[page.PixelCount];
        for (int color = 0; color < page.Colors.Length; color++)
        {
            ushort[] levels = page.Colors[color].Levels;
            for (int pixel = 0, transparent = key.Big(2 * color, 2); pixel < alpha.Length; pixel++)
                alpha[pixel] |= (ushort)(levels[pixel] == transparent ? 0 : page.Type.MaxLevel);
        }

        return page with { Alpha = new Channel(alpha) };
    }

    private sealed record Header(int Width, int Height, int Bits, int ColorType, bool Interlaced)
    {
        public bool HasPalette => (ColorType & UsesPalette) != 0;

        public int Channels => HasPalette ? 1 : 1 + (ColorType & UsesColor) + (ColorType / UsesAlpha);

        public static Header Of(FileBytes file)
        {
            byte[] chunk = file.Read(PngChunk.Signature.Length, 21);
            if (chunk.Has("CgBI"u8, 4))
                throw Fail.Unsupported("Apple's variant of PNG");
            var header = new Header(chunk.Big(8, 4), chunk.Big(12, 4), chunk[16], chunk[17], chunk[20] == 1);
            bool known = header is { ColorType: 0, Bits: 1 or 2 or 4 or 8 or 16 } or { ColorType: 3, Bits: 1 or 2 or 4 or 8 } or { ColorType: 2 or 4 or 6, Bits: 8 or 16 };
            Fail.Unless(chunk.Has("IHDR"u8, 4) && known && header.Width > 0 && header.Height > 0 && chunk[20] <= 1, "its header is invalid");
            return header;
        }
    }
}
