using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Pdf;

/// <summary>The pictures inside a PDF, as pages. Only <see cref="PdfSaver"/> writes one, from another.</summary>
/// <remarks>Nothing here names a type of PdfPig's, so that it loads only when a PDF is opened.</remarks>
internal sealed class PdfCodec() : Codec("PDF", Holds.Pages, ".pdf")
{
    public static ReadOnlySpan<byte> Signature => "%PDF-"u8;

    public override bool HasQuality => true;

    public override bool Recognizes(byte[] head) => head.Has(Signature);

    public override IPageDecoder OpenPages(FileBytes file) => PdfDecoder.Open(file);

    public override IPageDecoder Sift(IPageDecoder pages, Workers workers) => ((PdfDecoder)pages).Sift(workers);
}
