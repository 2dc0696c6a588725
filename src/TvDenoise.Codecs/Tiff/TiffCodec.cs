using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>TIFF and BigTIFF, page by page. docs/tiff.md says what is kept.</summary>
internal sealed class TiffCodec()
    : Codec("TIFF", Holds.Everything | Holds.LookUp, ".tif", ".tiff", ".btf")
{
    public override bool HasQuality => true;

    public override bool Recognizes(byte[] head) => TiffForm.Of(head) is not null;

    public override IPageDecoder OpenPages(FileBytes file) => new TiffDecoder(file);

    public override IPageEncoder BeginPages(Stream target, int pageCount, WriteContext context) =>
        new TiffEncoder(new TiffOutput(target), pageCount, context);

    public override bool ChangesQualityOf(Page page, WriteContext context) =>
        JpegStorage.QualityFor((PageMetadata.Of(page).Native as TiffOrigin)?.Image, context) is not null;

    public override string RemedyForGrowth(WriteContext context) => context.Quality is null
        ? "A `Quality`, such as 80, writes JPEG in TIFF. A lossless source needs `Format` Tiff with it."
        : base.RemedyForGrowth(context);

    /// <summary>Few readers take odd depths, so only a TIFF's pages and indices keep them.</summary>
    public override SampleType TypeFor(Page page)
    {
        var metadata = PageMetadata.Of(page);
        bool isUsual = page.Type.MaxLevel is 1 or byte.MaxValue or ushort.MaxValue;
        if (isUsual || metadata.Native is TiffOrigin || metadata.LookUp is not null)
            return page.Type;
        return SampleType.Unsigned(page.Type.BitDepth > 8 ? 16 : 8);
    }
}
