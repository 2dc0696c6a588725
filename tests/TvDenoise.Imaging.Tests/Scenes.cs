using TvDenoise.Codecs;
using static TvDenoise.Imaging.Tests.Pictures;

namespace TvDenoise.Imaging.Tests;

/// <summary>Pictures as people have them, drawn from fixed seeds.</summary>
internal static class Scenes
{
    public const int Side = 320;

    public static TvImage Photograph { get; } = Sample("camera").Crop(100, 30, Side);

    public static TvImage Grey(Func<int, int, double> sample, int bits = 8) =>
        Draw(Side, Side, 1, (x, y, _) => sample(x, y), bits);

    public static double Normal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    public static int Poisson(this Random random, double mean)
    {
        int count = 0;
        for (double product = random.NextDouble(); product > Math.Exp(-mean); product *= random.NextDouble())
            count++;
        return count;
    }

    /// <param name="sigma">By x and the clean value.</param>
    public static TvImage WithNoise(this TvImage truth, Func<int, double, double> sigma)
    {
        var random = new Random(1);
        return Draw(truth.Width, truth.Height, truth.Channels, (x, y, channel) =>
        {
            double value = truth.GetSample(x, y, channel);
            return value + (sigma(x, value) * random.Normal());
        });
    }

    /// <summary>Lines of made-up letters within a margin, from 0 for ink to 1 for paper.</summary>
    /// <param name="size">The height of a letter. Its strokes are a seventh of that.</param>
    public static Func<int, int, double> Print(double size)
    {
        const int Margin = 30;
        const int Fineness = 3;
        (double X1, double Y1, double X2, double Y2)[] strokes =
        [
            (0.1, 0, 0.1, 1), (0.55, 0.3, 0.55, 1), (0.1, 0.35, 0.55, 0.35), (0.1, 0.95, 0.55, 0.95),
            (0.1, 0.35, 0.55, 1), (0.55, 0.35, 0.1, 1), (0.35, 0.05, 0.36, 0.05),
        ];
        var random = new Random(2);
        int[] letters = [.. Enumerable.Range(0, 997).Select(_ => random.Next(128) & random.Next(128))];

        bool IsInk(double x, double y)
        {
            double across = (x - Margin) / (0.8 * size);
            double down = (y - Margin) / (1.6 * size);
            int letter = letters[(((int)down * 61) + (int)across) % letters.Length];
            double u = across % 1 * 0.8;
            double v = (down % 1 * 1.6) - 0.1;
            return strokes.Where((_, index) => ((letter >> index) & 1) == 1).Any(stroke =>
            {
                double dx = stroke.X2 - stroke.X1;
                double dy = stroke.Y2 - stroke.Y1;
                double along = (((u - stroke.X1) * dx) + ((v - stroke.Y1) * dy)) / ((dx * dx) + (dy * dy));
                along = Math.Clamp(along, 0, 1);
                return double.Hypot(u - stroke.X1 - (along * dx), v - stroke.Y1 - (along * dy)) < 1.0 / 14;
            });
        }

        var paper = new double[Side, Side];
        for (int y = Margin * Fineness; y < (Side - Margin) * Fineness; y++)
        {
            for (int x = Margin * Fineness; x < (Side - Margin) * Fineness; x++)
                paper[x / Fineness, y / Fineness] -= IsInk((double)x / Fineness, (double)y / Fineness) ? 1 : 0;
        }

        return (x, y) => 1 + (paper[x, y] / (Fineness * Fineness));
    }

    /// <summary>Black and white, by Floyd and Steinberg's error diffusion.</summary>
    public static TvImage Dithered(Func<int, int, double> grey)
    {
        var errors = new double[Side + 2, Side + 1];
        return Grey(
            (x, y) =>
            {
                double wanted = (grey(x, y) / 255) + errors[x + 1, y];
                double error = wanted - Math.Round(Math.Clamp(wanted, 0, 1));
                errors[x + 2, y] += error * 7 / 16;
                errors[x, y + 1] += error * 3 / 16;
                errors[x + 1, y + 1] += error * 5 / 16;
                errors[x + 2, y + 1] += error / 16;
                return wanted - error;
            },
            bits: 1);
    }

    public static TvImage Speckled(this TvImage page, double rate)
    {
        var random = new Random(3);
        return Grey((x, y) => random.NextDouble() < rate ? 1 - page.GetSample(x, y) : page.GetSample(x, y), bits: 1);
    }

    /// <summary>Round cells on a dark ground, from 0 to 1.</summary>
    public static double Cells(int x, int y)
    {
        double distance = double.Hypot((x % 107) - 50, (y % 107) - 55);
        return 0.04 + (0.8 / (1 + Math.Exp((distance - 24) / 1.5)));
    }

    public static Func<int, int, double> Stars(double radius)
    {
        var random = new Random(4);
        var sky = new double[Side, Side];
        for (int star = 0; star < 150; star++)
        {
            int left = random.Next(Side - 9);
            int top = random.Next(Side - 9);
            double peak = 0.3 + (0.7 * random.NextDouble());
            for (int at = 0; at < 81; at++)
            {
                double distance = double.Hypot((at % 9) - 4, (at / 9) - 4) / radius;
                sky[left + (at % 9), top + (at / 9)] += peak * Math.Exp(-distance * distance / 2);
            }
        }

        return (x, y) => 0.05 + sky[x, y];
    }

    /// <summary>A scientific camera of 16 bits, with an offset, that uses little of its range.</summary>
    public static (TvImage Truth, TvImage Noisy) Sensor(Func<int, int, double> light, double photons)
    {
        const double Offset = 100;
        const double Gain = 2;
        var random = new Random(5);
        return (
            Grey((x, y) => Offset + (Gain * photons * light(x, y)), bits: 16),
            Grey((x, y) => Offset + (Gain * random.Poisson(photons * light(x, y))) + (3 * random.Normal()), bits: 16));
    }

    public static TvImage WithHotPixels(this TvImage frame)
    {
        var random = new Random(6);
        return Grey((x, y) => random.NextDouble() < 4e-4 ? 4000 : frame.GetSample(x, y), bits: 16);
    }

    public static TvImage Blurred(this TvImage grey, double width)
    {
        int[] reach = [.. Enumerable.Range(-9, 19)];
        double[] taps = [.. reach.Select(step => Math.Exp(-step * step / (2 * width * width)))];
        double total = taps.Sum();
        double[] samples = grey.All();
        double Around(int place, Func<int, double> at) =>
            reach.Sum(step => taps[step + 9] * at(Math.Clamp(place + step, 0, Side - 1))) / total;
        double[] across = [.. samples.Select((_, pixel) => Around(pixel % Side, x => samples[pixel - (pixel % Side) + x]))];
        return Grey((x, y) => Around(y, row => across[(row * Side) + x]));
    }

    public static TvImage ThroughJpeg(this TvImage image, int quality)
    {
        string path = Path.Combine(Path.GetTempPath(), $"tvdenoise-{Guid.NewGuid()}.jpg");
        try
        {
            ImageFile.Write(image, path, new WriteOptions { Quality = quality });
            return ImageFile.Read(path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    public static (TvImage Result, List<string> Warnings) DenoiseAndListen(
        this TvImage image, DenoiseOptions options = null)
    {
        List<string> warnings = [];
        return (image.Denoise(options, new WorkContext { Warn = warnings.Add }), warnings);
    }
}
