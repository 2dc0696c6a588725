namespace TvDenoise.Codecs;

/// <summary>The formats that we read and write, and those that we know only by name.</summary>
internal static class Formats
{
    public const int HeadLength = 512;

    private const string CameraRaw = "Camera raw";

    public static Codec Png { get; } = new PngCodec();

    public static Codec[] All { get; } =
    [
        Png, new JpegCodec(), new TiffCodec(), new WebPCodec(), new BmpCodec(), new GifCodec(),
        new NetpbmCodec("PBM", '1', '4'), new NetpbmCodec("PGM", '2', '5'), new NetpbmCodec("PPM", '3', '6'), new NetpbmCodec("PNM"), new TgaCodec(),
    ];

    public static Codec? ByExtension(string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        return Array.Find(All, codec => Array.IndexOf(codec.Extensions, extension) >= 0);
    }

    /// <returns>Null for a file that neither its content nor its name makes a picture.</returns>
    public static Codec? Identify(byte[] head, string path)
    {
        Codec? named = ByExtension(path), found = Array.Find(All, codec => codec.Recognizes(head) && (codec is not TgaCodec || codec == named));
        string? foreign = ForeignByContent(head);

        // Most raw formats are TIFF inside, with a preview where the picture would be.
        if (found is null || (found is TiffCodec && ForeignByName(path) == CameraRaw))
            foreign ??= ForeignByName(path);
        if (foreign is not null)
            throw Fail.Unsupported(foreign);
        return found is not null || named is null ? found : throw Fail.Corrupt(head.Length == 0 ? "it is empty" : $"its name says {named.Name}, but it holds no picture");
    }

    private static string? ForeignByContent(byte[] head) => head.Has("ftyp"u8, 4) && head.Length >= 12
        ? head.Text(8, 4) switch
        {
            "avif" or "avis" => "AVIF",
            "heic" or "heix" or "hevc" or "heim" or "heis" => "HEIC",
            "mif1" or "msf1" => head.AsSpan(0, Math.Min(40, head.Length)).IndexOf("avif"u8) >= 0 ? "AVIF" : "HEIC",
            "crx " => CameraRaw,
            _ => null,
        }
        : head.Has([0xFF, 0x0A]) || head.Has("\0\0\0\fJXL "u8) ? "JPEG XL"
        : head.Has("\0\0\0\fjP  "u8) || head.Has([0xFF, 0x4F, 0xFF, 0x51]) ? "JPEG 2000"
        : head.Has("8BPS\0"u8) ? "Photoshop's format"
        : head.Has("FUJIFILMCCD-RAW"u8) || head.Has("IIRO"u8) || head.Has("IIU\0"u8) || head.Has("II*\0\u0010\0\0\0CR"u8) ? CameraRaw
        : head.Has("P7\n"u8) ? "PAM"
        : null;

    public static string? ForeignByName(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".heic" or ".heif" or ".hif" => "HEIC",
        ".avif" => "AVIF",
        ".jxl" => "JPEG XL",
        ".jp2" or ".j2k" or ".jpx" or ".jpf" => "JPEG 2000",
        ".dng" or ".cr2" or ".cr3" or ".crw" or ".nef" or ".nrw" or ".arw" or ".sr2" or ".orf" or ".rw2" or ".raf" or ".pef" or ".srw" or ".3fr" or ".iiq" or ".x3f" => CameraRaw,
        var other and (".psd" or ".exr" or ".jxr" or ".pcx" or ".qoi" or ".pam" or ".pfm" or ".dcm" or ".fits" or ".czi" or ".nd2" or ".lif" or ".xcf") => other.Substring(1).ToUpperInvariant(),
        _ => null,
    };
}
