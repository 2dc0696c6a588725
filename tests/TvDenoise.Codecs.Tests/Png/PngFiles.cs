using TvDenoise.Codecs.Png;

namespace TvDenoise.Codecs.Tests;

/// <summary>PNG files from their chunks.</summary>
internal static class PngFiles
{
    /// <summary>One unfiltered row of 8-bit samples.</summary>
    public static byte[] Row(PngColorType type, byte[] samples, params PngChunk[] chunks) =>
        Of([new PngHeader(samples.Length, 1, 8, type).ToChunk(), .. chunks, new("IDAT", ((byte[])[0, .. samples]).Deflated())]);

    public static byte[] Of(params PngChunk[] chunks)
    {
        using var file = new MemoryStream();
        file.Write(PngChunk.Signature);
        foreach (PngChunk chunk in chunks)
            chunk.Write(file);
        PngChunk.Write(file, "IEND", []);
        return file.ToArray();
    }

    public static byte[] Chunk(byte[] file, string type) => new PngFile([.. file], [], default).Find(type);

    /// <summary>Puts the checksums right, so that damage gets past them.</summary>
    public static void Reseal(byte[] file)
    {
        for (int at = PngChunk.Signature.Length; at + 12 <= file.Length;)
        {
            int length = file.Big(at, 4);
            if (length < 0 || length > file.Length - at - 12)
                return;
            Bytes.Big(Crc32.Of(file.AsSpan(at + 4, length + 4)), 4).CopyTo(file, at + 8 + length);
            at += 12 + length;
        }
    }
}
