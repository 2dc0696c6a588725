using TvDenoise.Codecs.Bmp;
using TvDenoise.Codecs.Gif;
using TvDenoise.Codecs.Jpeg;
using TvDenoise.Codecs.Netpbm;
using TvDenoise.Codecs.Pdf;
using TvDenoise.Codecs.Png;
using TvDenoise.Codecs.Tga;
using TvDenoise.Codecs.Tiff;
using TvDenoise.Codecs.WebP;

namespace TvDenoise.Codecs;

/// <summary>The formats that we read and write.</summary>
internal static class Formats
{
    public const int HeadLength = 512;

    public static Codec Png { get; } = new PngCodec();

    /// <summary>It only holds pictures, and cannot be made of them, so it is not among <see cref="All"/>.</summary>
    public static Codec Pdf { get; } = new PdfCodec();

    public static Codec[] All { get; } =
    [
        Png,
        new JpegCodec(),
        new TiffCodec(),
        new WebPCodec(),
        new BmpCodec(),
        new GifCodec(),
        new NetpbmCodec("PBM", NetpbmKind.Bitmap),
        new NetpbmCodec("PGM", NetpbmKind.Greymap),
        new NetpbmCodec("PPM", NetpbmKind.Pixmap),
        new NetpbmCodec("PNM"),
        new TgaCodec(),
    ];

    public static Codec? ByExtension(string path) => ByExtension(path, [.. All, Pdf]);

    /// <summary>The name of a format that we do not read, if the extension is its.</summary>
    public static string? ForeignByName(string path) => ForeignFormats.ByName(path);

    /// <returns>Null for a file that neither its content nor its name makes a picture.</returns>
    public static Codec? Identify(byte[] head, string path)
    {
        Codec? named = ByExtension(path, All);

        // TGA has no signature, so its name must agree.
        IEnumerable<Codec> candidates = All.Where(codec => codec is not TgaCodec || codec == named);
        Codec? found = candidates.FirstOrDefault(codec => codec.Recognizes(head));

        // Most raw formats are TIFF inside, with a preview where the picture would be.
        string? foreignName = ForeignByName(path);
        bool isRaw = found is TiffCodec && foreignName == ForeignFormats.CameraRaw;
        string? foreign = ForeignFormats.ByContent(head);
        if (found is null || isRaw)
            foreign ??= foreignName;
        if (foreign is not null)
            throw Fail.Unsupported(foreign);

        if (found is not null || named is null)
            return found;
        Fail.Unless(head.Length > 0, "it is empty");
        throw Fail.Corrupt($"its name says {named.Name}, but it holds no picture");
    }

    /// <summary>A PDF's header may follow other bytes, so its name is enough.</summary>
    public static Codec? IdentifyWithPdf(byte[] head, string path) =>
        Pdf.Recognizes(head) ? Pdf : Identify(head, path) ?? ByExtension(path, [Pdf]);

    private static Codec? ByExtension(string path, Codec[] among)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        return Array.Find(among, codec => codec.Extensions.Contains(extension));
    }
}
