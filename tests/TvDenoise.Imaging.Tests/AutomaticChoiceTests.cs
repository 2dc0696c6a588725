using static TvDenoise.Imaging.Tests.Pictures;
using static TvDenoise.Imaging.Tests.Scenes;

namespace TvDenoise.Imaging.Tests;

/// <summary>With no options: no harm, and the noise that is there goes.</summary>
public class AutomaticChoiceTests
{
    private static readonly Func<int, int, double> LargePrint = Print(20);
    private static readonly Func<int, int, double> SmallPrint = Print(7);
    private static readonly TvImage Fax = Grey(LargePrint, bits: 1);

    private static readonly Dictionary<string, Func<TvImage>> Clean = new()
    {
        ["print"] = () => Grey((x, y) => 15 + (240 * LargePrint(x, y))),
        ["print in a JPEG"] = () => Grey((x, y) => 15 + (240 * LargePrint(x, y))).ThroughJpeg(85),
        ["small print"] = () => Grey((x, y) => 20 + (215 * SmallPrint(x, y))),
        ["screenshot"] = () => Draw(Side, Side, 3, (x, y, color) => SmallPrint(x, y) * (y < 99 ? 200 + (20 * color) : 255)),
        ["fax"] = () => Fax,
        ["coarse fax"] = () => Grey(SmallPrint, bits: 1),
        ["engraving"] = () => Grey((x, y) => Photograph.GetSample(x, y) + (150 * Math.Sin((1.4 * x) + (0.8 * y)))),
        ["halftone"] = () => Grey((x, y) => 4 * (Photograph.GetSample(x, y) - 100 + (60 * (Math.Sin(x + y) + Math.Sin(x - y))))),
        ["dithering"] = () => Dithered((x, y) => Photograph.GetSample(x, y)),
        ["light dithering"] = () => Dithered((x, y) => 235 + (Photograph.GetSample(x, y) / 14)),
        ["dotted paper"] = () => Grey((x, y) => x % 12 == 5 && y % 12 == 5 ? 60 : 240),
        ["stars"] = () => Grey(Scaled(Stars(0.6), 200)),
    };

    public static TheoryData<string> CleanScenes => [.. Clean.Keys];

    [Theory]
    [MemberData(nameof(CleanScenes))]
    public void What_is_not_noise_stays_and_gets_no_warning(string scene)
    {
        var (result, warnings) = Clean[scene]().DenoiseAndListen();
        Assert.Equal(NoiseKind.None, result.Report.Noise);
        Assert.True(result.Report.IsUnchanged);
        Assert.Empty(warnings);
    }

    [Fact]
    public void Noise_that_follows_brightness_goes() =>
        AssertNearBest(Photograph, Photograph.WithNoise((_, value) => Math.Sqrt(4 + (2.5 * value))), NoiseKind.Photons);

    [Fact]
    public void Noise_that_follows_place_goes() =>
        AssertNearBest(Photograph, Photograph.WithNoise((x, _) => 2 + (28.0 * x / Side)), NoiseKind.Varying);

    [Fact]
    public void A_quiet_border_does_not_speak_for_the_picture()
    {
        TvImage truth = Grey((x, y) => x < 90 ? 30 : Photograph.GetSample(x, y));
        AssertNearBest(truth, truth.WithNoise((x, _) => x < 90 ? 1 : 15), NoiseKind.Varying);
    }

    [Fact]
    public void Noise_on_a_page_goes()
    {
        TvImage truth = Grey((x, y) => 40 + (185 * LargePrint(x, y)));
        AssertNearBest(truth, truth.Noisy(12), NoiseKind.White);
    }

    [Fact]
    public void Correlated_noise_goes() =>
        AssertNearBest(Photograph, Photograph.WithCorrelatedNoise(8), NoiseKind.Correlated);

    [Fact]
    public void Noise_in_a_JPEG_goes_from_brightness_and_colour()
    {
        TvImage truth = Sample("astronaut").Crop(100, 0, Side);
        DenoiseReport report = AssertNearBest(truth, truth.Noisy(15).ThroughJpeg(60), NoiseKind.Compressed);
        Assert.InRange(report.ChromaBeta.Value, 8, 40);
    }

    [Fact]
    public void Noise_in_a_small_part_of_16_bits_goes()
    {
        var (truth, noisy) = Sensor(Cells, 100);
        AssertNearBest(truth, noisy, NoiseKind.Photons);
    }

    [Fact]
    public void Hot_pixels_go_under_Huber_as_if_they_had_not_been()
    {
        var (truth, noisy) = Sensor(Cells, 100);
        TvImage result = noisy.WithHotPixels().Denoise();
        Assert.Equal((NoiseKind.HotPixels, FidelityKind.Huber), (result.Report.Noise, result.Report.Fidelity));
        Assert.True(result.Psnr(truth) > noisy.Denoise().Psnr(truth) - 1);
    }

    [Fact]
    public void Sharp_stars_are_not_hot_pixels() =>
        Assert.Equal(FidelityKind.L2, Sensor(Stars(0.7), 500).Noisy.Denoise().Report.Fidelity);

    [Fact]
    public void A_fax_loses_its_specks()
    {
        TvImage speckled = Fax.Speckled(0.003);
        TvImage result = speckled.Denoise();
        Assert.Equal((NoiseKind.Specks, FidelityKind.L1), (result.Report.Noise, result.Report.Fidelity));
        Assert.True(result.Psnr(Fax) > speckled.Psnr(Fax) + 6);
    }

    [Theory]
    [InlineData("halftone")]
    [InlineData("thin strokes")]
    public void Specks_are_left_with_a_warning_where_the_picture_would_go_with_them(string beside)
    {
        TvImage dots = Dithered((x, y) => Photograph.GetSample(x, y));
        TvImage page = beside == "halftone"
            ? Grey((x, y) => x < 140 && y < 140 ? dots.GetSample(x, y) : Fax.GetSample(x, y), bits: 1)
            : Grey(SmallPrint, bits: 1);
        var (result, warnings) = page.Speckled(0.002).DenoiseAndListen();
        Assert.True(result.Report.IsUnchanged);
        Assert.Contains("specks", Assert.Single(warnings));
    }

    [Fact]
    public void A_frame_that_the_stacks_setting_harms_is_named_in_a_warning()
    {
        TvImage blank = Grey((_, _) => 128).Noisy(5);
        TvImage print = Grey((x, y) => 128 + (100 * Math.Sin(2 * x) * Math.Sin(2 * y)));
        var layout = new StackLayout([[.. Enumerable.Range(0, 16)]], null);
        var (_, warnings) = Stack([print, .. Enumerable.Repeat(blank, 15)], layout).DenoiseAndListen();
        Assert.StartsWith("Page 1: Far more was removed", Assert.Single(warnings));
    }

    [Fact]
    public void A_volume_backs_off_for_a_slice_that_its_sample_missed()
    {
        TvImage blank = Draw(64, 64, 1, (_, _, _) => 128);
        TvImage[] slices = [.. Enumerable.Range(0, 16).Select(seed => blank.Noisy(5, seed: seed))];
        var options = new DenoiseOptions { Volume = true };
        double beta = Stack(slices).Denoise(options).Report.Beta;
        slices[0] = Draw(64, 64, 1, (x, y, _) => 128 + (100 * Math.Sin(2 * x) * Math.Sin(2 * y)));
        Assert.InRange(Stack(slices).Denoise(options).Report.Beta, beta / 5, beta / 1.9);
    }

    [Fact]
    public void A_Sigma_far_too_low_removes_no_more_than_it_says()
    {
        TvImage noisy = Photograph.Noisy(20);
        Assert.InRange(noisy.Denoise(new DenoiseOptions { Sigma = 2 }).CompareWith(noisy).Rmse, 0, 2.4);
    }

    [Fact]
    public void The_choice_is_the_same_on_any_number_of_threads_and_can_be_passed_back()
    {
        TvImage noisy = Sample("coffee").Crop(200, 50, 200).Noisy(10).Noisy(0.02, NoiseType.SaltAndPepper, 2);
        TvImage result = noisy.Denoise(context: new WorkContext(threads: 1));
        Assert.Equal(result.All(), noisy.Denoise(context: new WorkContext(threads: 5)).All());

        DenoiseReport report = result.Report;
        Assert.Equal(FidelityKind.Huber, report.Fidelity);
        var given = new DenoiseOptions
        {
            Fidelity = report.Fidelity,
            Beta = report.Beta,
            ChromaBeta = report.ChromaBeta,
            Threshold = report.Threshold,
        };
        Assert.Equal(result.All(), noisy.Denoise(given).All());
    }

    private static Func<int, int, double> Scaled(Func<int, int, double> light, double white) =>
        (x, y) => white * light(x, y);

    private static DenoiseReport AssertNearBest(TvImage truth, TvImage noisy, NoiseKind kind)
    {
        TvImage result = noisy.Denoise();
        double beta = result.Report.Beta;
        Assert.Equal(kind, result.Report.Noise);
        Assert.True(result.Psnr(truth) > noisy.Psnr(truth) + 1);
        double best = noisy.BestPsnr(truth, new DenoiseOptions(), beta / 2, beta / 1.4, beta * 1.4, beta * 2);
        Assert.InRange(result.Psnr(truth), best - 0.4, double.MaxValue);
        return result.Report;
    }
}
