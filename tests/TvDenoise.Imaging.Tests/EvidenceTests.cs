using static TvDenoise.Imaging.Tests.Pictures;
using static TvDenoise.Imaging.Tests.Scenes;

namespace TvDenoise.Imaging.Tests;

/// <summary>What passes for noise and is not, and what hides noise that is there.</summary>
public class EvidenceTests
{
    private static readonly double[] Tint = [1, 0.93, 0.85];

    [Fact]
    public void Gravel_under_a_calm_sky_mostly_stays_with_a_warning()
    {
        TvImage park = Park();
        var (result, warnings) = park.DenoiseAndListen();
        Assert.True(result.Psnr(park) > 36);
        Assert.Contains("cannot be told from fine texture", Assert.Single(warnings));
    }

    [Fact]
    public void A_low_ISO_settles_that_it_is_gravel()
    {
        TvImage park = AtIso64(Park());
        var (result, warnings) = park.DenoiseAndListen();
        Assert.True(result.Psnr(park) > 44);
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_Sigma_that_is_given_is_not_doubted()
    {
        var (result, warnings) = Park().DenoiseAndListen(new DenoiseOptions { Sigma = 36 });
        Assert.True(result.Report.Beta > 20);
        Assert.Empty(warnings);
    }

    [Fact]
    public void Noise_in_every_colour_goes_whatever_the_ISO()
    {
        TvImage noisy = Sample("coffee").Crop(200, 50, 200).Noisy(20);
        var (result, warnings) = AtIso64(noisy).DenoiseAndListen();
        Assert.Equal(1, result.Report.Beta / noisy.Denoise().Report.Beta, 0.15);
        Assert.Empty(warnings);
    }

    [Fact]
    public void Ordered_dithering_is_not_impulses()
    {
        int[] screen = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];
        double[] steps = [36.4, 36.4, 85];
        TvImage fur = Sample("chelsea");
        TvImage dithered = Draw(300, 300, 3, (x, y, color) =>
            steps[color] * Math.Floor((fur.GetSample(x, y, color) / steps[color]) + (screen[(y % 4 * 4) + (x % 4)] / 16.0)));
        Assert.True(dithered.Denoise().Report.IsUnchanged);
    }

    [Theory]
    [InlineData("odd and even rows", false)]
    [InlineData("humming columns", true)]
    [InlineData("random rows", true)]
    public void Grain_goes_as_it_does_without_bands_and_those_that_are_left_are_named(string kind, bool areLeft)
    {
        var random = new Random(2);
        double[] rows = [.. Enumerable.Range(0, Side).Select(_ => 10 * random.Normal())];
        TvImage plain = Photograph.Noisy(10);
        TvImage banded = Grey((x, y) => plain.GetSample(x, y) + kind switch
        {
            "odd and even rows" => y % 2 == 0 ? 1.5 : -1.5,
            "humming columns" => 8 * Math.Sin(x * 0.7),
            _ => rows[y],
        });
        var (result, warnings) = banded.DenoiseAndListen();
        Assert.Equal(1, result.Report.Beta / plain.Denoise().Report.Beta, 0.2);
        Assert.Equal(areLeft ? 1 : 0, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains("bands", warning));
    }

    [Fact]
    public void Ruled_lines_are_not_bands() =>
        Assert.Empty(Grey((_, y) => y % 24 == 0 ? 100 : 220).Noisy(8).DenoiseAndListen().Warnings);

    private static TvImage AtIso64(TvImage picture) => new(picture.Name, null, [picture.Pages[0] with { Iso = 64 }]);

    private static TvImage Park()
    {
        var random = new Random(1);
        TvImage grey = Grey((x, y) => y < 60 ? 225 - (y / 5.0) : 105 + (x / 10.0) + (22 * random.Normal()));
        return Draw(Side, Side, 3, (x, y, color) => Tint[color] * grey.GetSample(x, y));
    }
}
