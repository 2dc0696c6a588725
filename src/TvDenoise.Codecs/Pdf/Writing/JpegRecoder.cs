using TvDenoise.Codecs.Jpeg;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Pdf;

/// <summary>How a JPEG in a PDF was coded.</summary>
internal sealed record JpegForm(int Quality, bool IsQuarterChroma);

/// <summary>Codes a JPEG anew at the best quality that lets it grow only a little.</summary>
/// <remarks>
/// Scanners use low qualities. At the same one, most coefficients would round back to their noisy values, and at
/// that of a JPEG file, the picture would nearly double.
/// </remarks>
internal sealed class JpegRecoder(PdfPicture picture, JpegForm source, WriteContext context)
{
    private const double MostGrowth = 1.25;

    public CodedPicture Code(Page page)
    {
        if (context.Quality is { } asked)
            return Code(page, asked, isDeflated: false);

        // Our Huffman tables are not fitted to the picture. Deflate makes up for that on blank paper.
        bool wasDeflated = Array.Exists(picture.Filters, filter => filter.Name == StreamFilter.Flate);
        return (wasDeflated ? null : BestThatFits(page, isDeflated: false))
            ?? BestThatFits(page, isDeflated: true)
            ?? Code(page, source.Quality, isDeflated: true);
    }

    private CodedPicture? BestThatFits(Page page, bool isDeflated)
    {
        CodedPicture? best = null;
        int lowest = source.Quality;
        int highest = Math.Max(source.Quality, JpegCodec.LeastQuality);

        // The highest comes first, since a page that has lost much noise fits at once.
        for (int quality = highest; lowest <= highest; quality = (lowest + highest) / 2)
        {
            CodedPicture coded = Code(page, quality, isDeflated);
            if (coded.Data.Length <= MostGrowth * picture.StoredLength)
                (best, lowest) = (coded, quality + 1);
            else
                highest = quality - 1;
        }

        return best;
    }

    private CodedPicture Code(Page page, int quality, bool isDeflated)
    {
        using var stream = new MemoryStream();
        JpegMarker.Write(stream, JpegMarker.StartOfImage);
        foreach (JpegSegment segment in JpegMetadata.Segments(new PageMetadata(), page.IsColor, context.Warn))
            segment.Write(stream);
        foreach (byte[] piece in BaselineEncoder.Encode(page, quality, source.IsQuarterChroma, context.Workers))
            stream.Write(piece, 0, piece.Length);

        return isDeflated
            ? new CodedPicture(stream.ToArray().Deflated(), $"/Filter[/{StreamFilter.Flate}/{StreamFilter.Jpeg}]")
            : new CodedPicture(stream.ToArray(), $"/Filter/{StreamFilter.Jpeg}");
    }
}
