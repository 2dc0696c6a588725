using TvDenoise.Imaging;
using static System.FormattableString;

namespace TvDenoise.Codecs;

/// <summary>Small copies of a page as img elements, so that a report of hundreds stays light.</summary>
internal sealed class Thumbnails(Page noisy, Workers workers)
{
    private const int PreviewSide = 560;
    private const int OverviewSide = 180;
    private const int CropSide = 128;
    private const int Quality = 75;

    /// <summary>From this value of EXIF's orientation on, a page is shown lying on its side.</summary>
    private const int FirstSidewaysOrientation = 5;

    /// <summary>What brings up a page that uses under a quarter of its range, as 12 bits in 16 do.</summary>
    public double Gain { get; } = GainFor(noisy);

    public string Preview(Page page, string label) => Shrunk(page, PreviewSide, Gain, label);

    public string Overview(Page page, string label) => Shrunk(page, OverviewSide, 1, label);

    /// <summary>The middle of the page, pixel for pixel and without loss.</summary>
    public string Crop(Page page, string label)
    {
        Page crop = Sample(page, Axis.Middle(page.Width), Axis.Middle(page.Height), Gain);
        return Element(crop, Formats.Png, label);
    }

    private static double GainFor(Page page)
    {
        int white = page.Type.MaxLevel;
        int top = Enumerable.Range(0, page.Colors.Length).Max(color => page.Levels(color).Max());
        return top > 0 && top < white / 4 ? white / top : 1;
    }

    private string Shrunk(Page page, int side, double gain, string label)
    {
        double factor = Math.Max(1, (double)Math.Max(page.Width, page.Height) / side);
        Page small = Sample(page, Axis.Whole(page.Width, factor), Axis.Whole(page.Height, factor), gain);
        return Element(small, Formats.ByExtension(".jpg")!, label);
    }

    /// <summary>Each pixel is the mean of a box of the page.</summary>
    private Page Sample(Page page, Axis across, Axis down, double gain)
    {
        Page shown = page.OnWhite(workers);
        Page canvas = page.Canvas(page.IsColor) with { Width = across.Count, Height = down.Count };
        return canvas.Paint(BoxMean, workers);

        double BoxMean(int color, int pixel)
        {
            (int left, int right) = across.Box(pixel % across.Count);
            (int top, int bottom) = down.Box(pixel / across.Count);
            double sum = 0;
            for (int y = top; y < bottom; y++)
            {
                for (int x = left; x < right; x++)
                    sum += shown.Value(color, (y * page.Width) + x);
            }

            return gain * sum / (right - left) / (bottom - top);
        }
    }

    private string Element(Page page, Codec codec, string label)
    {
        using var encoded = new MemoryStream();
        var context = new WriteContext(Quality, _ => { }, workers);
        FileEncoder.WriteWhole(new TvImage(label, null, [page]), codec, encoded, context);

        // Browsers turn the picture as its EXIF says.
        string size = page.Orientation >= FirstSidewaysOrientation
            ? Invariant($"width=\"{page.Height}\" height=\"{page.Width}\"")
            : Invariant($"width=\"{page.Width}\" height=\"{page.Height}\"");
        string style = label.ToLowerInvariant().Replace(' ', '-');
        string type = codec.Name.ToLowerInvariant();
        string data = $"data:image/{type};base64,{Convert.ToBase64String(encoded.ToArray())}";
        return $"""<img class="{style}" alt="{label}" {size} loading="lazy" src="{data}">""";
    }

    /// <summary>Boxes side by side along one side of a page.</summary>
    private readonly record struct Axis(int Length, int Start, int Count, double BoxLength)
    {
        public static Axis Whole(int length, double boxLength) =>
            new(length, 0, Math.Max(1, (int)Math.Round(length / boxLength)), boxLength);

        public static Axis Middle(int length)
        {
            int count = Math.Min(CropSide, length);
            return new(length, (length - count) / 2, count, 1);
        }

        /// <summary>It is never empty.</summary>
        public (int First, int End) Box(int index)
        {
            int first = Math.Min(Length - 1, Start + (int)(index * BoxLength));
            int end = Math.Min(Length, Start + (int)((index + 1) * BoxLength));
            return (first, Math.Max(first + 1, end));
        }
    }
}
