namespace TvDenoise.Imaging;

/// <summary>A page at a glance: a thumbnail, and how rough it is from pixel to pixel.</summary>
internal sealed class PageLook
{
    private const int Cells = 8;
    private const int SamplesPerCell = 128;

    /// <summary>Noise within this factor is served by one strength.</summary>
    private const double RoughnessFactor = 1.3;

    /// <summary>Thumbnails may differ by this share of their contrast, as things move or bleach.</summary>
    private const double ShareOfContrast = 0.6;

    /// <summary>About twice the share of the roughness that is left in a thumbnail.</summary>
    private const double ShareOfRoughness = 0.4;

    private readonly double[] _thumbnail = new double[Cells * Cells];
    private readonly double _roughness;

    public PageLook(Page page)
    {
        // The same places on every page, so that a still scene gives the same thumbnail.
        var random = new SplitMix(0);
        var steps = new double[_thumbnail.Length * SamplesPerCell];
        for (int sample = 0; sample < steps.Length; sample++)
        {
            int cell = sample / SamplesPerCell;
            int x = (int)(((cell % Cells) + random.Next()) * page.Width / Cells);
            int y = (int)(((cell / Cells) + random.Next()) * page.Height / Cells);
            double value = BrightnessAt(page, x, y);
            _thumbnail[cell] += value / SamplesPerCell;
            steps[sample] = Math.Abs(BrightnessAt(page, x + 1, y) - value);
        }

        // The largest steps are edges. A median of the rest would jump by whole levels.
        Array.Sort(steps);
        _roughness = steps.Take(steps.Length * 3 / 4).Average();
    }

    public bool Resembles(PageLook other)
    {
        double rougher = Math.Max(_roughness, other._roughness);
        if (rougher > RoughnessFactor * Math.Min(_roughness, other._roughness))
            return false;
        double mean = _thumbnail.Average();
        double contrast = Rms(_thumbnail.Select(value => value - mean));
        double change = Rms(_thumbnail.Zip(other._thumbnail, (ours, theirs) => ours - theirs));
        return change <= (ShareOfContrast * contrast) + (ShareOfRoughness * rougher);
    }

    private static double Rms(IEnumerable<double> values) =>
        Math.Sqrt(values.Average(value => value * value));

    private static double BrightnessAt(Page page, int x, int y)
    {
        int pixel = (Math.Min(y, page.Height - 1) * page.Width) + Math.Min(x, page.Width - 1);
        double brightness = page.Brightness(pixel);
        return double.IsFinite(brightness) ? brightness : 0;
    }
}
