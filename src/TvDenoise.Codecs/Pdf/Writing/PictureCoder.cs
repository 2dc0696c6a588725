using TvDenoise.Codecs.Png;
using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Pdf;

/// <summary>New data for a picture, and the entries of its dictionary that say how to read it.</summary>
/// <param name="Colors">Entries for a new colour space and depth. Null where those stay.</param>
internal sealed record CodedPicture(byte[] Data, string Filters, string? Colors = null)
{
    public long Length => Data.Length + Filters.Length + (Colors?.Length ?? 0);
}

/// <summary>Codes a page to take a picture's place.</summary>
internal sealed class PictureCoder(PdfPicture picture, WriteContext context)
{
    private const string Flate = $"/Filter/{StreamFilter.Flate}";

    /// <summary>Any of PNG's filters, named by each row.</summary>
    private const int PngPredictor = 15;

    private PictureColors Colors => picture.Colors;

    /// <summary>The first coding that is no longer than is wanted, or else the shortest.</summary>
    public CodedPicture Code(Page page, double wantedLength)
    {
        var tooLong = new List<CodedPicture>();
        foreach (CodedPicture coded in Candidates(page))
        {
            if (coded.Length <= wantedLength)
                return coded;
            tooLong.Add(coded);
        }

        return tooLong.OrderBy(coded => coded.Length).First();
    }

    /// <summary>The better ones first. Each is made only when it is asked for.</summary>
    private IEnumerable<CodedPicture> Candidates(Page page)
    {
        bool keepsForm = page.Info == picture.Info;
        if (!keepsForm || Colors.IsPainted)
        {
            OptionRules.Refuse(Colors.IsStencil, "It has a stencil, which can take no colours. Use `Format` Tiff.");
            string colors = $"/ColorSpace {SpaceFor(page)}/BitsPerComponent {page.Type.BitDepth}";
            foreach (CodedPicture coded in Lossless(page))
                yield return coded with { Colors = colors };
        }

        if (!keepsForm)
            yield break;

        // JPEG would blur a segmented page, and the indices of a palette are not smooth.
        Page stored = Colors.Store(page);
        IEnumerable<CodedPicture> inPlace = picture.Jpeg is { } jpeg && !Colors.IsIndexed && !HasTwoLevels(page)
            ? [new JpegRecoder(picture, jpeg, context).Code(stored)]
            : Lossless(stored);
        foreach (CodedPicture coded in inPlace)
            yield return coded;
    }

    private static bool HasTwoLevels(Page page) =>
        Array.TrueForAll(page.Colors, channel => !channel.Levels.Distinct().Skip(2).Any());

    private static byte[] Rows(Page page)
    {
        var rows = new SampleRows(page.Type.BitDepth);
        int rowLength = (int)rows.Length(page.Width, page.Colors.Length);
        var samples = new byte[rowLength * page.Height];
        for (int y = 0; y < page.Height; y++)
            rows.Pack(page.Colors, y * page.Width, page.Width, samples.AsSpan(y * rowLength, rowLength));
        return samples;
    }

    /// <summary>Without BlackIs1, a sample of 0 is coded as black.</summary>
    private static CodedPicture Group4(Page page) => new(
        FaxEncoder.Encode(Compression.Group4, Rows(page.Inverted()), page.Width, page.Height),
        $"/Filter/{StreamFilter.Fax}/DecodeParms<</K -1/Columns {page.Width}/Rows {page.Height}>>");

    private IEnumerable<CodedPicture> Lossless(Page page)
    {
        bool asFax = picture.Coding == StreamFilter.Fax || picture.Bits > 1;
        if (asFax && page is { Type.BitDepth: 1, IsColor: false })
            yield return Group4(page);
        if (page.Type.BitDepth >= 8)
            yield return Predicted(page);
        yield return new CodedPicture(Rows(page).Deflated(), Flate);
    }

    private CodedPicture Predicted(Page page)
    {
        using var packed = new MemoryStream();
        var header = PngHeader.For(page, indexed: false);
        PngRowWriter.Write(header, page.Colors, piece => packed.Write(piece), context.Workers);
        string rows = $"/Colors {page.Colors.Length}/BitsPerComponent {page.Type.BitDepth}/Columns {page.Width}";
        return new CodedPicture(packed.ToArray(), $"{Flate}/DecodeParms<</Predictor {PngPredictor}{rows}>>");
    }

    /// <summary>A calibrated picture stays calibrated, since PDF/A may allow its file nothing else.</summary>
    private string SpaceFor(Page page)
    {
        if (page.Colors.Length == Colors.BaseComponents)
            return Colors.Base.Text;
        if (page.IsColor)
            return "/DeviceRGB";
        if (Colors.Base.Name is not null)
            return "/DeviceGray";

        int white = page.Type.MaxLevel;
        var greys = Enumerable.Range(0, white + 1).Select(level => level * byte.MaxValue / white);
        string palette = string.Concat(greys.Select(grey => $"{grey:X2}{grey:X2}{grey:X2}"));
        return $"[/Indexed {Colors.Base.Text} {white}<{palette}>]";
    }
}
