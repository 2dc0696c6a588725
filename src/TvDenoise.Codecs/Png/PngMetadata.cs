namespace TvDenoise.Codecs;

/// <summary>Between a PNG's ancillary chunks and <see cref="PageMetadata"/>.</summary>
internal static class PngMetadata
{
    private const int LargestProfile = 64 << 20;

    private static ReadOnlySpan<byte> XmpKeyword => "XML:com.adobe.xmp\0"u8;

    /// <param name="sameChannels">Whether the page has the file's own channels, which some chunks describe.</param>
    public static PageMetadata Read(List<PngChunk> chunks, bool color, bool sameChannels)
    {
        var metadata = new PageMetadata();
        var kept = new List<PngChunk>();
        var names = new List<string>();
        foreach (PngChunk chunk in chunks)
        {
            byte[] data = chunk.Data;
            if (chunk.Type is "IHDR" or "PLTE" or "IDAT" or "tRNS" or "hIST" or "iDOT" or "dSIG" || (chunk.Type is "sBIT" or "bKGD" && !sameChannels))
                continue;
            if (char.IsUpper(chunk.Type[0]))
                throw Fail.Unsupported($"PNG with a {chunk.Type} chunk");
            kept.Add(chunk);
            if (chunk.Type == "iCCP")
                metadata = metadata with { Icc = Inflate(data, Array.IndexOf(data, (byte)0) + 2) };
            else if (chunk.Type == "eXIf")
                metadata = metadata with { Exif = ExifBlock.WithoutPrefix(data) };
            else if (chunk.Type == "iTXt" && data.Has(XmpKeyword))
                metadata = metadata with { Xmp = TextOf(data) };
            else if (chunk.Type == "pHYs" && data.Length == 9 && data[8] == 1)
                metadata = metadata with { Resolution = Resolution.Of(data.Big(0, 4), data.Big(4, 4), Resolution.InchesPerMeter) };
            else if (chunk.Type is "tEXt" or "zTXt" or "iTXt" or "gAMA" or "cHRM" or "cICP")
                names.Add(chunk.Type[2] == 'X' ? "text" : "gamma and primaries");
        }

        return metadata with { Native = new Chunks(kept, color), NativeOnly = names.Count == 0 ? names : [.. names.Distinct()] };
    }

    public static void Write(PageMetadata metadata, bool color, Stream target, Action<string> warn)
    {
        if (metadata.Native is Chunks native && native.IsColor == color)
        {
            foreach (PngChunk chunk in native.Kept)
                PngChunk.Write(target, chunk.Type, chunk.Data);
            return;
        }

        if (metadata.IccFor(color, warn) is { } icc)
            PngChunk.Write(target, "iCCP", [.. "ICC profile\0\0"u8, .. icc.Deflated()]);
        if (metadata.Resolution?.Per(Resolution.InchesPerMeter, int.MaxValue) is var (x, y))
            PngChunk.Write(target, "pHYs", [.. Bytes.Big(x, 4), .. Bytes.Big(y, 4), 1]);
        if (metadata.Exif is { } exif)
            PngChunk.Write(target, "eXIf", exif);
        if (metadata.Xmp is { } xmp)
            PngChunk.Write(target, "iTXt", [.. XmpKeyword, 0, 0, 0, 0, .. xmp]);
    }

    private static byte[] TextOf(byte[] data)
    {
        // After the keyword come two bytes on compression, a language and a translated keyword.
        int start = Array.IndexOf(data, (byte)0, Array.IndexOf(data, (byte)0, XmpKeyword.Length + 2) + 1) + 1;
        return data[XmpKeyword.Length] == 0 ? data.From(start) : Inflate(data, start);
    }

    private static byte[] Inflate(byte[] data, int start)
    {
        using Stream inflater = Zlib.Inflater(new MemoryStream(data, start, data.Length - start));
        using var whole = new MemoryStream();
        var piece = new byte[1 << 14];
        for (int read; (read = inflater.Read(piece, 0, piece.Length)) > 0; whole.Write(piece, 0, read))
            Fail.Unless(whole.Length < LargestProfile, "a profile in it unpacks to more than 64 MB");
        return whole.ToArray();
    }

    private sealed record Chunks(List<PngChunk> Kept, bool IsColor);
}
