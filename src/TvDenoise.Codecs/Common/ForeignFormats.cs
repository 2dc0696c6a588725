namespace TvDenoise.Codecs;

/// <summary>The formats that we know only by name, so that an error can say what a file is.</summary>
internal static class ForeignFormats
{
    public const string CameraRaw = "Camera raw";

    private const string Heic = "HEIC";
    private const string Avif = "AVIF";
    private const string JpegXl = "JPEG XL";
    private const string Jpeg2000 = "JPEG 2000";

    private static readonly (byte[] Signature, string Name)[] Signatures =
    [
        ([0xFF, 0x0A], JpegXl),
        ([.. "\0\0\0\fJXL "u8], JpegXl),
        ([0xFF, 0x4F, 0xFF, 0x51], Jpeg2000),
        ([.. "\0\0\0\fjP  "u8], Jpeg2000),
        ([.. "8BPS\0"u8], "Photoshop's format"),
        ([.. "FUJIFILMCCD-RAW"u8], CameraRaw),
        ([.. "IIRO"u8], CameraRaw),
        ([.. "IIU\0"u8], CameraRaw),
        ([.. "II*\0\u0010\0\0\0CR"u8], CameraRaw),
        ([.. "P7\n"u8], "PAM"),
    ];

    public static string? ByContent(byte[] head) => head.Has("ftyp"u8, 4)
        ? ByBrand(head)
        : Array.Find(Signatures, known => head.Has(known.Signature)).Name;

    public static string? ByName(string path)
    {
        string extension = Path.GetExtension(path).TrimStart('.').ToUpperInvariant();
        return extension switch
        {
            "HEIC" or "HEIF" or "HIF" => Heic,
            "AVIF" => Avif,
            "JXL" => JpegXl,
            "JP2" or "J2K" or "JPX" or "JPF" => Jpeg2000,
            "DNG" or "CR2" or "CR3" or "CRW" or "NEF" or "NRW" or "ARW" or "SR2" => CameraRaw,
            "ORF" or "RW2" or "RAF" or "PEF" or "SRW" or "3FR" or "IIQ" or "X3F" => CameraRaw,
            "PSD" or "EXR" or "JXR" or "PCX" or "QOI" or "PAM" or "PFM" or "XCF" => extension,
            "DCM" or "FITS" or "CZI" or "ND2" or "LIF" => extension,
            _ => null,
        };
    }

    /// <summary>An ISO media file starts with its main brand, and then lists others.</summary>
    private static string? ByBrand(byte[] head)
    {
        const int BrandAt = 8;
        const int BrandLength = 4;
        const int BrandsEnd = 40;
        if (head.Length < BrandAt + BrandLength)
            return null;
        bool listsAvif = head.AsSpan(0, Math.Min(BrandsEnd, head.Length)).IndexOf("avif"u8) >= 0;
        return head.Text(BrandAt, BrandLength) switch
        {
            "avif" or "avis" => Avif,
            "heic" or "heix" or "hevc" or "heim" or "heis" => Heic,
            "mif1" or "msf1" => listsAvif ? Avif : Heic,
            "crx " => CameraRaw,
            _ => null,
        };
    }
}
