namespace TvDenoise.Codecs;

/// <summary>The formats that we read and write.</summary>
internal static class Formats
{
    public const int HeadLength = 512;

    public static Codec Png { get; } = new PngCodec();

    public static Codec[] All { get; } =
    [
        Png,
        new JpegCodec(),
        new TiffCodec(),
        new WebPCodec(),
        new BmpCodec(),
        new GifCodec(),
        new NetpbmCodec("PBM", '1', '4'),
        new NetpbmCodec("PGM", '2', '5'),
        new NetpbmCodec("PPM", '3', '6'),
        new NetpbmCodec("PNM"),
        new TgaCodec(),
    ];

    public static Codec? ByExtension(string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        return Array.Find(All, codec => codec.Extensions.Contains(extension));
    }

    /// <summary>The name of a format that we do not read, if the extension is its.</summary>
    public static string? ForeignByName(string path) => ForeignFormats.ByName(path);

    /// <returns>Null for a file that neither its content nor its name makes a picture.</returns>
    public static Codec? Identify(byte[] head, string path)
    {
        // TGA has no signature, so its name must agree.
        Codec? named = ByExtension(path);
        bool IsFound(Codec codec) => codec.Recognizes(head) && (codec is not TgaCodec || codec == named);
        Codec? found = Array.Find(All, IsFound);

        // Most raw formats are TIFF inside, with a preview where the picture would be.
        string? foreignName = ForeignByName(path);
        bool isRaw = found is TiffCodec && foreignName == ForeignFormats.CameraRaw;
        string? foreign = ForeignFormats.ByContent(head) ?? (found is null || isRaw ? foreignName : null);
        if (foreign is not null)
            throw Fail.Unsupported(foreign);

        if (found is not null || named is null)
            return found;
        Fail.Unless(head.Length > 0, "it is empty");
        throw Fail.Corrupt($"its name says {named.Name}, but it holds no picture");
    }
}
