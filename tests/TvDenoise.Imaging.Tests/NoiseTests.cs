using static TvDenoise.Imaging.Tests.Pictures;

namespace TvDenoise.Imaging.Tests;

public class NoiseTests
{
    private static readonly TvImage Grey = Draw(200, 200, 1, (_, _, _) => 120);

    [Theory]
    [InlineData(NoiseType.Gaussian, 10, 10)]
    [InlineData(NoiseType.Laplace, 10, 10)]
    [InlineData(NoiseType.Poisson, 255, 10.95)]
    [InlineData(NoiseType.Poisson, 1020, 5.48)]
    [InlineData(NoiseType.SaltAndPepper, 0.04, 25.5)]
    public void Added_noise_has_its_deviation_and_follows_its_seed(NoiseType type, double level, double deviation)
    {
        TvImage noisy = Grey.Noisy(level, type);
        Assert.Equal(1, noisy.CompareWith(Grey).Rmse / deviation, 0.04);
        Assert.Equal(120, noisy.All().Average(), 0.5);
        Assert.Equal(noisy.All(), Grey.Noisy(level, type).All());
        Assert.NotEqual(noisy.All(), Grey.Noisy(level, type, seed: 2).All());
    }

    [Theory]
    [InlineData("camera", 5)]
    [InlineData("coins", 25)]
    [InlineData("coffee", 10)]
    public void White_noise_is_measured_within_a_tenth(string name, double sigma)
    {
        var noise = Sample(name).Noisy(sigma).MeasureNoise();
        Assert.All(noise.ChannelSigma.Append(noise.Sigma), measured => Assert.Equal(1, measured / sigma, 0.1));
    }

    [Fact]
    public void Correlated_noise_is_seen_and_removed()
    {
        TvImage truth = Sample("camera"), noisy = truth.WithCorrelatedNoise(8);
        Assert.InRange(noisy.MeasureNoise().Sigma, 6, 10);
        Assert.True(noisy.Denoise().Psnr(truth) > noisy.Psnr(truth) + 1);
    }

    [Fact]
    public void Each_channel_has_its_own_sigma()
    {
        TvImage noisy = Grey.Noisy(12), mixed = Draw(200, 200, 3, (x, y, channel) => channel == 1 ? noisy.GetSample(x, y) : 90);
        Assert.Equal([0, 12, 0], mixed.MeasureNoise().ChannelSigma, (a, b) => Math.Abs(a - b) < 1);
    }

    [Fact]
    public void Flat_borders_and_clipped_areas_do_not_count()
    {
        TvImage noisy = Draw(300, 300, 1, (x, _, _) => x < 100 ? 255 : 120).Noisy(15);
        Assert.Equal(15, Draw(300, 300, 1, (x, y, _) => y < 150 ? 30 : noisy.GetSample(x, y)).MeasureNoise().Sigma, 1.5);
    }

    [Fact]
    public void Constant_tiny_and_drawn_pictures_have_no_noise_and_stay_as_they_are()
    {
        TvImage screenshot = Draw(200, 200, 3, (x, y, channel) => y % 20 < 9 && x % 7 < 2 ? 20 * channel : x % 50 == 0 ? 128 : 240);
        Assert.All(new[] { Grey, Draw(1, 1, 3, (_, _, _) => 9), Draw(2, 40, 1, (x, y, _) => (x * 90) + y), screenshot }, picture =>
        {
            Assert.Equal(0, picture.MeasureNoise().Sigma);
            Assert.Equal(picture.All(), picture.Denoise().All());
        });
    }

    [Theory]
    [InlineData("camera")]
    [InlineData("text")]
    [InlineData("chelsea")]
    public void The_automatic_strength_is_near_the_best_and_spares_a_clean_picture(string name)
    {
        TvImage truth = Sample(name), noisy = truth.Noisy(20);
        Assert.True(noisy.Denoise().Psnr(truth) > noisy.BestPsnr(truth, new DenoiseOptions(), 20, 25, 31) - 0.15);
        Assert.True(truth.Denoise().Psnr(truth) > 38);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.1)]
    [InlineData(0.5)]
    public void Impulse_noise_gets_L1(double amount) => Assert.Equal(FidelityKind.L1, Sample("coins").Noisy(amount, NoiseType.SaltAndPepper).Denoise().Report.Fidelity);

    [Fact]
    public void A_bilevel_scan_loses_its_specks_and_keeps_its_thin_lines()
    {
        TvImage truth = Draw(120, 120, 1, (x, y, _) => y % 10 == 5 && x is > 9 and < 110 ? 0 : 1, bits: 1);
        var random = new Random(1);
        bool IsSpeck(int x, int y) => x is > 0 and < 119 && y is > 0 and < 119 && y % 10 is < 4 or > 6 && random.Next(200) == 0;
        TvImage result = Draw(120, 120, 1, (x, y, _) => IsSpeck(x, y) ? 0 : truth.GetSample(x, y), bits: 1).Denoise();
        Assert.Equal(FidelityKind.L1, result.Report.Fidelity);
        Assert.Equal(truth.All(), result.All());
    }

    [Fact]
    public void Strength_scales_the_choice_and_Sigma_replaces_the_estimate()
    {
        TvImage noisy = Sample("coins").Noisy(10);
        double beta = noisy.Denoise().Report.Beta;
        Assert.Equal(2 * beta, noisy.Denoise(new DenoiseOptions { Strength = 2 }).Report.Beta);
        DenoiseReport told = noisy.Denoise(new DenoiseOptions { Sigma = 30 }).Report;
        Assert.True(told.NoiseSigma == 30 && told.Beta > 3 * beta);
    }
}
