using static TvDenoise.Imaging.Tests.Pictures;
using static TvDenoise.Imaging.Tests.Scenes;

namespace TvDenoise.Imaging.Tests;

/// <summary>Frames of a few photons, as a confocal microscope takes them.</summary>
public class PhotonTests
{
    private static readonly DenoiseOptions Restoring = new() { RestoreTexture = true };

    [Theory]
    [InlineData(1, 20, 3, 8)]
    [InlineData(1, 300, 1000, 16)]
    [InlineData(8, 4, 0, 8)]
    [InlineData(60, 2, 100, 16)]
    public void They_are_named_and_go_as_under_the_best_Beta(double photons, double gain, double offset, int bits)
    {
        TvImage truth = Grey((x, y) => offset + (gain * photons * Fibres(x, y)), bits);
        TvImage noisy = Frame(photons, gain, offset, bits);
        var (result, warnings) = noisy.DenoiseAndListen();
        double beta = result.Report.Beta;
        Assert.Equal((NoiseKind.Photons, FidelityKind.L2), (result.Report.Noise, result.Report.Fidelity));
        Assert.Empty(warnings);
        Assert.Equal(1, result.Report.NoiseSigma.Value / noisy.CompareWith(truth).Rmse, 0.1);
        Assert.True(result.Psnr(truth) > noisy.BestPsnr(truth, new DenoiseOptions(), beta / 1.5, beta * 1.5) - 0.4);
        AssertLightStays(noisy, result);
    }

    [Fact]
    public void Restored_they_beat_the_best_blur()
    {
        TvImage truth = Grey((x, y) => 3 + (20 * Fibres(x, y)));
        TvImage noisy = Frame(1, 20, 3);
        TvImage restored = noisy.Denoise(Restoring);
        double[] widths = [1, 1.4, 2, 3];
        Assert.True(restored.Psnr(truth) > widths.Max(width => noisy.Blurred(width).Psnr(truth)) + 0.3);
        AssertLightStays(noisy, restored);
    }

    [Fact]
    public void Noise_smeared_along_rows_is_measured_whole()
    {
        TvImage sharp = Frame(2, 300, 100, bits: 16);
        TvImage smeared = Grey((x, y) => (0.75 * sharp.GetSample(x, y)) + (0.25 * sharp.GetSample(Math.Max(0, x - 1), y)), 16);
        double expected = Math.Sqrt((0.75 * 0.75) + (0.25 * 0.25));
        Assert.Equal(expected, smeared.MeasureNoise().Sigma / sharp.MeasureNoise().Sigma, 0.05);
    }

    [Fact]
    public void A_stain_in_one_colour_is_denoised_as_grey_is_and_reaches_no_other()
    {
        TvImage grey = Frame(1, 20, 0);
        TvImage green = Draw(Side, Side, 3, (x, y, color) => color == 1 ? grey.GetSample(x, y) : 0);
        Assert.All([new DenoiseOptions(), Restoring], options =>
        {
            TvImage result = green.Denoise(options);
            Assert.Equal((NoiseKind.Photons, ColorMode.Separate), (result.Report.Noise, result.Report.ColorMode));
            Assert.Equal(1, result.Report.Beta / grey.Denoise(options).Report.Beta, 0.15);
            Assert.Equal(0, result.GetSamples(0).Concat(result.GetSamples(2)).Max());
        });
    }

    [Fact]
    public void The_frames_of_a_stack_share_one_measurement()
    {
        TvImage[] frames = [.. Enumerable.Range(0, 3).Select(seed => Frame(1, 20, 3, seed: seed))];
        DenoiseReport report = Stack(frames, new StackLayout([[0, 1, 2]], null)).Denoise().Report;
        Assert.Equal(NoiseKind.Photons, report.Noise);
        Assert.Null(report.PageSettings);
        Assert.Equal(1, report.Beta / frames[0].Denoise().Report.Beta, 0.2);
    }

    [Fact]
    public void Poisson_takes_the_measured_gain_and_tells_of_the_light_that_it_loses()
    {
        TvImage noisy = Frame(1, 20, 0);
        var poisson = new DenoiseOptions { Fidelity = FidelityKind.Poisson };
        var (result, warnings) = noisy.DenoiseAndListen(poisson);
        Assert.Equal(1, result.Report.Beta / noisy.Denoise(poisson with { Gain = 20 }).Report.Beta, 0.1);
        Assert.Contains("mean light", Assert.Single(warnings));
    }

    [Fact]
    public void Bare_counts_keep_their_light_in_rounding()
    {
        var random = new Random(1);
        TvImage counts = Grey((x, y) => random.Poisson(0.8 * Cells(x, y)), bits: 16);
        var (result, warnings) = counts.DenoiseAndListen();
        AssertLightStays(counts, result);
        Assert.Contains("too faint", Assert.Single(warnings));

        var (restored, none) = counts.DenoiseAndListen(Restoring);
        AssertLightStays(counts, restored);
        Assert.Empty(none);
        Assert.InRange(restored.All().Max(), 1, 2);
    }

    [Fact]
    public void Salt_on_a_dark_picture_is_not_photons()
    {
        var random = new Random(1);
        TvImage salted = Grey((x, y) => random.NextDouble() < 0.05 ? 255 : 20 * Fibres(x, y));
        Assert.Equal(NoiseKind.Impulses, salted.MeasureNoise().Noise);
    }

    [Fact]
    public void Even_noise_on_a_picture_whose_bright_parts_are_textured_is_not_photons() =>
        Assert.Equal(NoiseKind.White, Sample("coins").Noisy(10).MeasureNoise().Noise);

    /// <summary>Blurred lines that fade towards the left, with a mean near 1.</summary>
    private static double Fibres(int x, int y)
    {
        double wave = Math.Sin((0.25 * x) + (0.1 * y) + (4 * Math.Sin(y / 30.0)));
        return 0.05 + (5.0 * x / Side * Math.Pow(wave, 4));
    }

    private static TvImage Frame(double photons, double gain, double offset, int bits = 8, int seed = 1)
    {
        var random = new Random(seed);
        return Grey((x, y) => offset + (gain * random.Poisson(photons * Fibres(x, y))), bits);
    }

    private static void AssertLightStays(TvImage before, TvImage after) =>
        Assert.Equal(1, after.All().Average() / before.All().Average(), 0.02);
}
