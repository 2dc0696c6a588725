using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Small copies of a page as img elements, sized so that a report of hundreds of pictures stays light.</summary>
internal sealed class Thumbnails(Page noisy, Workers workers)
{
    private const int PreviewSide = 560, OverviewSide = 180, CropSide = 128, Quality = 75;

    /// <summary>What brings up a page that uses under a quarter of its range, as 12 bits in 16 do.</summary>
    public double Gain { get; } = Enumerable.Range(0, noisy.Colors.Length).Max(color => noisy.Levels(color).Max()) is > 0 and var top && top < noisy.Type.MaxLevel / 4
        ? noisy.Type.MaxLevel / top
        : 1;

    public string Preview(Page page, string label) => Shrunk(page, PreviewSide, Gain, label);

    public string Overview(Page page, string label) => Shrunk(page, OverviewSide, 1, label);

    /// <summary>The middle of the page, pixel for pixel and without loss.</summary>
    public string Crop(Page page, string label)
    {
        int width = Math.Min(CropSide, page.Width), height = Math.Min(CropSide, page.Height);
        return Element(Sample(page, (page.Width - width) / 2, (page.Height - height) / 2, width, height, 1, Gain), Formats.Png, label);
    }

    private string Shrunk(Page page, int side, double gain, string label)
    {
        double factor = Math.Max(1, (double)Math.Max(page.Width, page.Height) / side);
        int width = Math.Max(1, (int)Math.Round(page.Width / factor)), height = Math.Max(1, (int)Math.Round(page.Height / factor));
        return Element(Sample(page, 0, 0, width, height, factor, gain), Formats.ByExtension(".jpg")!, label);
    }

    /// <summary>Each pixel is the mean of a square of the page, <paramref name="factor"/> pixels across.</summary>
    private Page Sample(Page page, int left, int top, int width, int height, double factor, double gain)
    {
        Page shown = page.OnWhite(workers);
        return (page.Canvas(page.IsColor) with { Width = width, Height = height }).Paint(
            (color, pixel) =>
            {
                int Edge(int place, int start, int size) => Math.Min(size, start + (int)(place * factor));
                int x0 = Edge(pixel % width, left, page.Width - 1), x1 = Math.Max(x0 + 1, Edge((pixel % width) + 1, left, page.Width));
                int y0 = Edge(pixel / width, top, page.Height - 1), y1 = Math.Max(y0 + 1, Edge((pixel / width) + 1, top, page.Height));
                double sum = 0;
                for (int y = y0; y < y1; y++)
                {
                    for (int x = x0; x < x1; x++)
                        sum += shown.Value(color, (y * page.Width) + x);
                }

                return gain * sum / (x1 - x0) / (y1 - y0);
            },
            workers);
    }

    private string Element(Page page, Codec codec, string label)
    {
        using var encoded = new MemoryStream();
        ImageWriter.Write(new TvImage(label, null, [page]), codec, encoded, new WriteContext(Quality, _ => { }, workers));

        // Browsers turn the picture as its EXIF says.
        var (width, height) = page.Orientation >= 5 ? (page.Height, page.Width) : (page.Width, page.Height);
        return FormattableString.Invariant(
            $"""<img class="{label.ToLowerInvariant().Replace(' ', '-')}" alt="{label}" width="{width}" height="{height}" loading="lazy" src="data:image/{codec.Name.ToLowerInvariant()};base64,{Convert.ToBase64String(encoded.ToArray())}">""");
    }
}
