using static TvDenoise.Imaging.Tests.Pictures;
using static TvDenoise.Imaging.Tests.Scenes;

namespace TvDenoise.Imaging.Tests;

public class TextureTests
{
    private static readonly DenoiseOptions Restoring = new() { RestoreTexture = true };
    private static readonly TvImage Fur = Sample("chelsea").Crop(60, 40, 200);

    [Fact]
    public void Fur_comes_back_under_white_noise_and_the_report_says_so()
    {
        TvImage noisy = Fur.Noisy(20);
        TvImage restored = noisy.Denoise(Restoring);
        Assert.True(restored.Psnr(Fur) > noisy.Denoise().Psnr(Fur) + 0.6);
        Assert.True(restored.Report is { IsTextureRestored: true, IsExact: false });
    }

    [Fact]
    public void It_gains_under_correlated_noise_and_under_noise_that_varies()
    {
        TvImage face = Sample("astronaut").Crop(120, 20, 220);
        TvImage[] noisy = [face.WithCorrelatedNoise(6), face.WithNoise((x, _) => 3 + (x / 10.0))];
        Assert.All(noisy, picture =>
            Assert.True(picture.Denoise(Restoring).Psnr(face) > picture.Denoise().Psnr(face) + 0.2));
    }

    [Fact]
    public void It_works_with_a_given_Beta_or_Sigma_and_Strength_still_smooths()
    {
        TvImage noisy = Fur.Noisy(20);
        Assert.All([Restoring with { Beta = 30 }, Restoring with { Sigma = 20 }], options => Assert.True(
            noisy.Denoise(options).Psnr(Fur) > noisy.Denoise(options with { RestoreTexture = false }).Psnr(Fur) + 0.6));
        Assert.True(noisy.Denoise(Restoring with { Strength = 2 }).Psnr(noisy) < noisy.Denoise(Restoring).Psnr(noisy));
    }

    [Fact]
    public void Paper_beside_print_gets_no_ringing()
    {
        var print = Print(20);
        TvImage truth = Grey((x, y) => 40 + (185 * print(x, y)));
        double OnPaper(TvImage result) => result.All().Zip(truth.All())
            .Where(pair => pair.Second == 225)
            .Average(pair => Math.Pow(pair.First - pair.Second, 2));
        TvImage noisy = truth.Noisy(12);
        Assert.InRange(OnPaper(noisy.Denoise(Restoring)), 0, 1.2 * OnPaper(noisy.Denoise()));
    }

    [Fact]
    public void Hot_pixels_stay_out()
    {
        var (truth, noisy) = Sensor(Cells, 100);
        TvImage hot = noisy.WithHotPixels();
        TvImage restored = hot.Denoise(Restoring);
        Assert.True(restored.Report.IsTextureRestored);
        Assert.True(restored.Psnr(truth) > hot.Denoise().Psnr(truth));
        Assert.InRange(restored.All().Max(), 0, truth.All().Max() + 40);
    }

    [Fact]
    public void A_bilevel_page_has_nothing_to_restore_and_stays_exact()
    {
        TvImage fax = Grey(Print(20), bits: 1).Speckled(0.003);
        TvImage result = fax.Denoise(Restoring);
        Assert.Equal(fax.Denoise().All(), result.All());
        Assert.True(result.Report is { IsTextureRestored: false, IsExact: true });
    }

    [Fact]
    public void Masked_pixels_keep_their_fill_and_what_was_under_them_reaches_nothing()
    {
        static bool IsHole(int x, int y) => x is >= 90 and < 96 && y > 50;
        TvImage noisy = Fur.Noisy(15);
        var options = Restoring with { Mask = new Mask(Draw(200, 200, 1, (x, y, _) => IsHole(x, y) ? 255 : 0)) };
        TvImage scratched = Draw(200, 200, 3, (x, y, color) => IsHole(x, y) ? 255 : noisy.GetSample(x, y, color));
        TvImage restored = scratched.Denoise(options);
        TvImage filled = scratched.Denoise(options with { RestoreTexture = false });
        Assert.Equal(noisy.Denoise(options).All(), restored.All());
        Assert.All(Enumerable.Range(51, 149), y => Assert.Equal(filled.GetSample(92, y), restored.GetSample(92, y)));
    }

    [Fact]
    public void Alpha_and_transparent_pixels_stay()
    {
        TvImage noisy = Photograph.Noisy(15);
        TvImage cutOut = Draw(200, 200, 2, (x, y, channel) => channel == 0 ? noisy.GetSample(x, y) : x < 40 ? 0 : 200);
        TvImage restored = cutOut.Denoise(Restoring);
        Assert.True(restored.Report.IsTextureRestored);
        Assert.Equal(cutOut.GetSamples(1), restored.GetSamples(1));
        Assert.All(Enumerable.Range(0, 200), y => Assert.Equal(cutOut.GetSample(39, y), restored.GetSample(39, y)));
    }

    [Fact]
    public void Any_number_of_threads_gives_the_same_pixels()
    {
        TvImage noisy = Photograph.Noisy(20);
        Assert.Equal(
            noisy.Denoise(Restoring, new WorkContext(threads: 1)).All(),
            noisy.Denoise(Restoring, new WorkContext(threads: 5)).All());
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 70)]
    [InlineData(257, 5)]
    [InlineData(261, 197)]
    public void A_constant_stays_constant_to_every_edge(int width, int height)
    {
        TvImage flat = Draw(width, height, 3, (_, _, color) => 20000 * (color + 1), bits: 16);
        TvImage restored = flat.Denoise(Restoring with { Sigma = 10 });
        Assert.True(restored.Report.IsTextureRestored);
        Assert.Equal(flat.All(), restored.All());
    }
}
