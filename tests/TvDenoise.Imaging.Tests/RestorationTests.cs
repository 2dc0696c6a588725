using TvDenoise.Solver;
using static TvDenoise.Imaging.Tests.Pictures;

namespace TvDenoise.Imaging.Tests;

/// <summary>Other fidelities, masks, volumes, depths and segmentation, on pictures.</summary>
public class RestorationTests
{
    private static readonly TvImage Truth = Sample("camera").Crop(150, 60, 160);

    [Fact]
    public void Huber_beats_L2_on_Gaussian_noise_with_outliers()
    {
        TvImage noisy = Truth.Noisy(10).Noisy(0.02, NoiseType.SaltAndPepper, 2), result = noisy.Denoise(new DenoiseOptions { Fidelity = FidelityKind.Huber });
        Assert.True(result.Report.IsExact);
        Assert.True(result.Psnr(Truth) > noisy.BestPsnr(Truth, new DenoiseOptions(), 20, 40, 80, 120) + 3);
    }

    [Fact]
    public void The_gain_of_photon_noise_is_found_as_well_as_given()
    {
        TvImage noisy = Sample("camera").Noisy(60, NoiseType.Poisson);
        var poisson = new DenoiseOptions { Fidelity = FidelityKind.Poisson };
        DenoiseReport found = noisy.Denoise(poisson).Report;
        Assert.True(found.IsExact);
        Assert.Equal(1, found.Beta / noisy.Denoise(poisson with { Gain = 255 / 60.0 }).Report.Beta, 0.15);
    }

    [Fact]
    public void A_mask_of_known_impulses_beats_blind_L1()
    {
        TvImage noisy = Truth.Noisy(0.2, NoiseType.SaltAndPepper), mask = Draw(160, 160, 1, (x, y, _) => noisy.GetSample(x, y) == Truth.GetSample(x, y) ? 0 : 255);
        TvImage result = noisy.Denoise(new DenoiseOptions { Mask = new Mask(mask) });
        Assert.True(result.Report.IsExact);
        Assert.True(result.Psnr(Truth) > noisy.BestPsnr(Truth, new DenoiseOptions { Fidelity = FidelityKind.L1 }, 0.55, 0.7, 0.9) + 2);
    }

    [Fact]
    public void A_hole_between_two_values_is_filled_midway_and_grey_weighs_the_data_down()
    {
        TvImage row = Draw(3, 1, 1, (x, _, _) => new[] { 40, 255, 100 }[x]);
        double Middle(int white) => row.Denoise(new DenoiseOptions { Beta = 10, Weights = Weighting.Unit, Mask = new Mask(Draw(3, 1, 1, (x, _, _) => x == 1 ? white : 0)) }).GetSample(1, 0);
        Assert.Equal([245, 205, 70], new[] { Middle(0), Middle(204), Middle(255) });
    }

    [Fact]
    public void A_volume_beats_its_pages_alone()
    {
        TvImage truth = Stack(Enumerable.Range(0, 24).Select(z => Draw(40, 40, 1, (x, y, _) => Math.Pow(x - 20, 2) + Math.Pow(y - 20, 2) + Math.Pow(z - 12, 2) < 120 ? 170 : 70))), noisy = truth.Noisy(25);
        Assert.True(noisy.Denoise(new DenoiseOptions { Volume = true }).Psnr(truth) > noisy.BestPsnr(truth, new DenoiseOptions(), 35, 45, 60) + 1);
    }

    [Fact]
    public void Interleaved_channels_are_solved_apart_with_the_files_spacing()
    {
        TvImage[] pages = [.. Enumerable.Range(0, 6).Select(page => Draw(20, 20, 1, (_, _, _) => 60 + (page % 2 * 120)).Noisy(20, seed: page))];
        var options = new DenoiseOptions { Beta = 25, Volume = true };
        TvImage result = Stack(pages, new StackLayout([[0, 2, 4], [1, 3, 5]], 3)).Denoise(options), odd = Stack([pages[1], pages[3], pages[5]]);
        Assert.Equal(odd.Denoise(options with { PageSpacing = 3 }).GetSamples(0, 1), result.GetSamples(0, 3));
        Assert.NotEqual(odd.Denoise(options).GetSamples(0, 1), result.GetSamples(0, 3));
    }

    [Fact]
    public void Depth_gives_evenly_spaced_levels_and_above_the_file_16_bits()
    {
        TvImage noisy = Truth.Noisy(20), fine = noisy.Denoise(new DenoiseOptions { Beta = 30, Depth = 12 });
        Assert.Equal([0, 85, 170, 255], noisy.Denoise(new DenoiseOptions { Beta = 30, Depth = 2 }).All().Distinct().Order());
        Assert.Equal(16, fine.BitDepth);
        Assert.InRange(fine.All().Distinct().Count(), 257, 4096);
    }

    [Fact]
    public void The_two_valued_picture_is_a_threshold_of_the_grey_one_at_the_same_Beta()
    {
        TvImage noisy = Truth.Noisy(30), grey = noisy.Denoise(new DenoiseOptions { Beta = 40, Weights = Weighting.Unit });
        TvImage two = noisy.Segment(new SegmentationOptions([30], [191], 40) { Weights = Weighting.Unit });
        Assert.Equal(grey.All().Select(level => level > 110.5 ? 191.0 : 30), two.All());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_noisy_scan_with_little_ink_becomes_black_and_white(int channels)
    {
        static bool Ink(int x, int y) => y % 40 < 4 && x % 30 < 18;
        TvImage noisy = Draw(150, 120, channels, (x, y, channel) => Ink(x, y) ? 60 + (20 * channel) : 200 - (15 * channel)).Noisy(35);
        double[] result = noisy.Segment(new SegmentationOptions()).GetSamples();
        Assert.InRange(result.Where((sample, at) => sample != (Ink(at % 150, at / 150) ? 0 : 255)).Count(), 0, 60);
        Assert.Equal([60, 200], noisy.Segment(new SegmentationOptions { KeepColor = true }).GetSamples().Distinct().Order(), (a, b) => Math.Abs(a - b) < 6);
    }

    [Fact]
    public void A_blank_noisy_page_becomes_white() =>
        Assert.Equal([255], Draw(120, 120, 1, (_, _, _) => 210).Noisy(12).Segment().All().Distinct());
}
