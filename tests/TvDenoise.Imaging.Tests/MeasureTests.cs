using static TvDenoise.Imaging.Tests.Pictures;

namespace TvDenoise.Imaging.Tests;

public class MeasureTests
{
    [Theory]
    [InlineData("camera", 31.4233832, 0.7400309)]
    [InlineData("chelsea", 31.3555458, 0.7837642)]
    public void Psnr_and_Ssim_are_those_of_scikit_image_at_any_bit_depth(string name, double psnr, double ssim)
    {
        // From scikit-image 0.19, with gaussian_weights=True, sigma=1.5,
        // use_sample_covariance=False and data_range=255.
        TvImage truth = Sample(name);
        foreach (var (bits, factor) in new[] { (8, 1), (16, 257) })
        {
            double Marred(int x, int y, int channel) => factor * (truth.GetSample(x, y, channel) + (x * y % 23) - 11);
            TvImage marred = Draw(truth.Width, truth.Height, truth.Channels, Marred, bits);
            var comparison = marred.CompareWith(truth);
            Assert.Equal(psnr, comparison.Psnr, 1e-6);
            Assert.Equal(ssim, comparison.Ssim, 1e-6);
            Assert.Equal(11, comparison.MaxDifference, 1e-9);
        }
    }

    [Fact]
    public void Equal_pictures_of_any_size_compare_as_equal()
    {
        TvImage tiny = Draw(2, 3, 1, (x, y, _) => x + y);
        var comparison = tiny.CompareWith(tiny);
        Assert.Equal(
            (double.PositiveInfinity, 1, 0),
            (comparison.Psnr, Math.Round(comparison.Ssim, 12), comparison.Rmse));
    }

    [Fact]
    public void The_structure_in_the_method_noise_rises_with_Beta()
    {
        TvImage truth = Sample("coins"), noisy = truth.Noisy(15);
        double[] structure = [.. new[] { 8, 20, 60, 300 }.Select(beta =>
            noisy.Denoise(new DenoiseOptions { Beta = beta }).MeasureMethodNoise().Structure)];
        Assert.Equal(structure.Order(), structure);
        Assert.True(structure[^1] > 0.4);
        Assert.Equal(0, truth.MeasureMethodNoise(noisy).Structure, 0.02);
    }

    [Fact]
    public void The_method_noise_is_the_scaled_difference_about_127()
    {
        MethodNoise noise = Row(100, 100, 100, 100).MeasureMethodNoise(Row(100, 102, 96, 122));
        Assert.Equal([127, 147, 87, 255], noise.Image.All());
        Assert.Equal((5, Math.Sqrt(101)), (noise.Mean, noise.StandardDeviation));
    }

    [Fact]
    public void Level_lines_run_where_a_step_is_crossed() =>
        Assert.Equal([255, 0, 255, 0, 255], Row(0, 15, 16, 31, 32).DrawLevelLines(16).All());

    private static TvImage Row(params int[] levels) => TvImage.FromSamples("row", levels.Length, 1, 8, levels);
}
