namespace TvDenoise.Codecs.Png;

/// <summary>One chunk of a PNG file.</summary>
internal sealed record PngChunk(string Type, byte[] Data)
{
    /// <summary>The length and the type.</summary>
    public const int HeadLength = 8;

    public const int ChecksumLength = 4;

    public static ReadOnlySpan<byte> Signature => [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>Whether a reader that does not know it may go on without it.</summary>
    public bool IsAncillary => char.IsLower(Type[0]);

    /// <summary>Whether it says that it stays true when the picture changes.</summary>
    public bool IsSafeToCopy => char.IsLower(Type[3]);

    public static void Write(Stream target, string type, ReadOnlySpan<byte> data)
    {
        byte[] name = Bytes.Ascii(type);
        target.Write([.. Bytes.Big(data.Length, 4), .. name]);
        target.Write(data);
        target.Write(Bytes.Big(Crc32.Of(data, before: Crc32.Of(name)), ChecksumLength));
    }

    public void Write(Stream target) => Write(target, Type, Data);
}
