using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Png;

/// <summary>What a page keeps of the PNG that it was read from.</summary>
/// <param name="Kept">The chunks that are written back as they were.</param>
internal sealed record PngSource(PngHeader Header, List<PngChunk> Kept, PngSampleChunks Samples);

/// <summary>Between a PNG's ancillary chunks and <see cref="PageMetadata"/>.</summary>
internal static class PngMetadata
{
    // Real profiles and packets are small, or pack far less well than this.
    private const int AlwaysInflated = 4 << 20;
    private const int MostInflatedRatio = 50;

    private const byte PerMeter = 1;

    private static ReadOnlySpan<byte> XmpKeyword => "XML:com.adobe.xmp\0"u8;

    public static PageMetadata Read(PngFile png, PngHeader header, List<string> losses)
    {
        List<PngChunk> kept = png.Chunks.FindAll(chunk => !IsWrittenAnew(chunk));
        RemoveUntrue(kept, losses);

        PngChunk? firstProfile = kept.Find(IsProfile);
        if (kept.RemoveAll(chunk => IsProfile(chunk) && !ReferenceEquals(chunk, firstProfile)) > 0)
            losses.Add(Losses.RepeatedProfile);

        return new PageMetadata
        {
            Icc = Unpack(firstProfile, ProfileOf, "ICC profile"),
            Xmp = Unpack(kept.Find(IsXmp), XmpOf, "XMP"),
            Exif = png.Find("eXIf") is { } exif ? ExifBlock.WithoutPrefix(exif) : null,
            Resolution = ResolutionOf(png.Find("pHYs")),
            Native = new PngSource(header, kept, new PngSampleChunks(png, header)),
            NativeOnly = [.. kept.Select(NameOf).OfType<string>().Distinct()],
        };

        byte[]? Unpack(PngChunk? chunk, Func<byte[], byte[]?> contentOf, string name)
        {
            byte[]? content = chunk is null ? null : contentOf(chunk.Data);
            if (content is null && chunk is not null)
            {
                kept.Remove(chunk);
                losses.Add(Losses.Damaged(name));
            }

            return content;
        }
    }

    /// <summary>
    /// Everything between the header and the picture data, in the order that PNG asks
    /// for.
    /// </summary>
    public static List<PngChunk> Chunks(Page page, PngHeader header, Action<string> warn)
    {
        var metadata = PageMetadata.Of(page);
        var source = metadata.Native as PngSource;
        List<PngChunk> chunks = source is null ? Convert(metadata, header, warn) : [.. source.Kept];
        bool changesColor = source is not null && source.Header.IsGrey != header.IsGrey;
        if (changesColor && metadata.IccFor(!header.IsGrey, warn) is null)
            chunks.RemoveAll(IsProfile);

        ColorMap? palette = header.IsIndexed ? ColorMap.Of(page) : null;
        PngChunk?[] ofSamples =
        [
            source?.Samples.SignificantBits(page, header, warn),
            palette is null ? null : new PngChunk("PLTE", palette.ToBytes()),
            source?.Samples.Background(header, palette, warn),
        ];
        return [.. chunks, .. ofSamples.OfType<PngChunk>()];
    }

    private static void RemoveUntrue(List<PngChunk> chunks, List<string> losses)
    {
        const int MostNamed = 8;
        var types = chunks.Where(chunk => !StaysTrue(chunk)).Select(chunk => chunk.Type);
        string names = string.Join(", ", types.Distinct().Take(MostNamed));
        if (chunks.RemoveAll(chunk => !StaysTrue(chunk)) > 0)
            losses.Add($"Chunks that are tied to the old pixels were left out: {names}.");
    }

    private static bool IsProfile(PngChunk chunk) => chunk.Type == "iCCP";

    private static bool IsXmp(PngChunk chunk) => chunk.Type == "iTXt" && chunk.Data.Has(XmpKeyword);

    /// <summary>
    /// Whether it says how the old samples were stored. APNG's chunks are those of a
    /// single frame.
    /// </summary>
    private static bool IsWrittenAnew(PngChunk chunk) => chunk.Type
        is "IHDR" or "PLTE" or "tRNS" or "sBIT" or "bKGD" or "hIST" or "iDOT" or "acTL" or "fcTL" or "fdAT";

    /// <summary>
    /// A chunk that is not marked safe may be copied only by those who know what it
    /// means.
    /// </summary>
    private static bool StaysTrue(PngChunk chunk) => chunk.IsSafeToCopy || chunk.Type
        is "iCCP" or "sRGB" or "gAMA" or "cHRM" or "cICP" or "mDCV" or "cLLI"
        or "sPLT" or "tIME" or "pCAL" or "sCAL" or "sTER";

    /// <returns>Null for a chunk that other formats hold too, or that no one would miss.</returns>
    private static string? NameOf(PngChunk chunk) => chunk.Type switch
    {
        "tEXt" or "zTXt" or "iTXt" when !IsXmp(chunk) => "text",
        "gAMA" or "cHRM" or "cICP" => "gamma and primaries",
        "pCAL" or "sCAL" => "the calibration",
        _ => null,
    };

    private static List<PngChunk> Convert(PageMetadata metadata, PngHeader header, Action<string> warn)
    {
        var chunks = new List<PngChunk>();
        if (metadata.IccFor(!header.IsGrey, warn) is { } icc)
            chunks.Add(new PngChunk("iCCP", [.. "ICC profile\0\0"u8, .. icc.Deflated()]));
        if (metadata.Resolution?.Per(Resolution.InchesPerMeter, int.MaxValue) is var (x, y))
            chunks.Add(new PngChunk("pHYs", [.. Bytes.Big(x, 4), .. Bytes.Big(y, 4), PerMeter]));
        if (metadata.Exif is { } exif)
            chunks.Add(new PngChunk("eXIf", exif));

        byte[] uncompressedInNoLanguage = [0, 0, 0, 0];
        if (metadata.Xmp is { } xmp)
            chunks.Add(new PngChunk("iTXt", [.. XmpKeyword, .. uncompressedInNoLanguage, .. xmp]));
        return chunks;
    }

    private static Resolution? ResolutionOf(byte[]? data) => data is { Length: 9 } and [.., PerMeter]
        ? Resolution.Of(data.Big(0, 4), data.Big(4, 4), Resolution.InchesPerMeter)
        : null;

    /// <summary>A name and a byte on compression come first.</summary>
    private static byte[]? ProfileOf(byte[] data) => TryInflate(data, AfterText(data, 0) + 1);

    /// <summary>
    /// After the keyword come two bytes on compression, a language and a translated
    /// keyword.
    /// </summary>
    private static byte[]? XmpOf(byte[] data)
    {
        int start = AfterText(data, AfterText(data, XmpKeyword.Length + 2));
        if (start > data.Length)
            return null;
        bool isCompressed = data[XmpKeyword.Length] != 0;
        return isCompressed ? TryInflate(data, start) : data.From(start);
    }

    /// <returns>Past the end where no zero ends the text.</returns>
    private static int AfterText(byte[] data, int start)
    {
        int zero = start < data.Length ? Array.IndexOf(data, (byte)0, start) : -1;
        return (zero < 0 ? data.Length : zero) + 1;
    }

    private static byte[]? TryInflate(byte[] data, int start)
    {
        if (start >= data.Length)
            return null;
        using var inflater = new Inflater(new MemoryStream(data, start, data.Length - start));
        using var whole = new MemoryStream();
        long most = Math.Min(1 << 30, AlwaysInflated + ((long)MostInflatedRatio * data.Length));
        try
        {
            return inflater.TryCopyTo(whole, most) && whole.Length > 0 ? whole.ToArray() : null;
        }
        catch (TvException)
        {
            return null;
        }
    }
}
