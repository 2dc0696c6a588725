using TvDenoise.Solver;
using static TvDenoise.Imaging.Tests.Pictures;

namespace TvDenoise.Imaging.Tests;

public class ColorTests
{
    private static readonly DenoiseOptions Strong = new() { Beta = 30 };

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(16)]
    public void The_opponent_space_loses_nothing(int bits)
    {
        var random = new Random(bits);
        TvImage image = Draw(67, 45, 3, (_, _, _) => random.Next(-1 << bits >> 2, 5 << bits >> 2), bits);
        Assert.Equal(image.All(), image.Denoise(new DenoiseOptions { Beta = 1e-9 }).All());
    }

    [Fact]
    public void Grey_stays_grey_and_white_stays_white()
    {
        TvImage grey = Sample("coins").Crop(0, 0, 90).Noisy(20);
        TvImage result = Draw(90, 90, 3, (x, y, _) => grey.GetSample(x, y)).Denoise(Strong);
        Assert.Equal(result.GetSamples(0), result.GetSamples(1));
        Assert.Equal(result.GetSamples(0), result.GetSamples(2));
        Assert.All(Draw(40, 40, 3, (_, _, _) => 255).Denoise(Strong).All(), sample => Assert.Equal(255, sample));
    }

    [Fact]
    public void Colours_pushed_out_of_range_are_clamped_and_do_not_wrap()
    {
        // With chroma flattened to grey and luma kept, the corners of the colour cube leave it.
        TvImage whiteBlackRed = Draw(40, 4, 3, (x, _, channel) => x < 10 || (x >= 20 && channel == 0) ? 255 : 0);
        TvImage result = whiteBlackRed.Denoise(new DenoiseOptions { Beta = 0, ChromaBeta = 1e5 });
        Assert.Equal(255, result.GetSample(0, 0, 0));
        Assert.Equal(0, result.GetSample(15, 0, 1));
    }

    [Fact]
    public void Separate_solves_each_colour_as_grey_and_Opponent_does_better()
    {
        TvImage truth = Sample("chelsea").Crop(100, 60, 150);
        TvImage noisy = truth.Noisy(25);
        TvImage separate = noisy.Denoise(Strong with { ColorMode = ColorMode.Separate });
        TvImage blue = Draw(150, 150, 1, (x, y, _) => noisy.GetSample(x, y, 2));
        Assert.Equal(blue.Denoise(Strong).All(), separate.GetSamples(2));
        Assert.True(noisy.Denoise(Strong).Psnr(truth) > separate.Psnr(truth) + 0.7);
    }

    [Theory]
    [InlineData(TvMethod.Exact)]
    [InlineData(TvMethod.AcceleratedGradient)]
    public void Colour_under_transparent_pixels_reaches_no_visible_one_and_is_kept(TvMethod method)
    {
        TvImage noisy = Sample("coffee").Crop(200, 100, 80).Noisy(15);
        bool Hidden(int x, int y) => x > 50 || (x * y % 37) == 5;
        TvImage Masked(TvImage seen, int under) => Draw(80, 80, 4, (x, y, channel) => (Hidden(x, y), channel) switch
        {
            (true, 3) => 0,
            (false, 3) => 200,
            (true, _) => under,
            _ => seen.GetSample(x, y, channel),
        });
        TvImage With(int under) => Masked(noisy, under);
        var options = new DenoiseOptions { Method = method };
        TvImage black = With(0).Denoise(options);
        Assert.Equal(With(0).GetSamples(3), black.GetSamples(3));
        Assert.Equal(Masked(black, 255).All(), With(255).Denoise(options).All());
        Assert.NotEqual(With(0).All(), black.All());
    }

    [Fact]
    public void One_Beta_looks_the_same_at_8_and_16_bits()
    {
        TvImage narrow = Sample("camera").Crop(200, 100, 90).Noisy(20);
        TvImage wide = Draw(90, 90, 1, (x, y, _) => narrow.GetSample(x, y) * 257, 16);
        Assert.InRange(wide.Denoise(Strong).CompareWith(narrow.Denoise(Strong)).MaxDifference, 0, 0.5);
    }

    [Fact]
    public void Floats_are_solved_over_their_own_range_and_NaN_passes_through()
    {
        TvImage grey = Draw(30, 30, 1, (x, y, _) => x == 0 ? y % 2 * 65535 : (x * 1500) + (x * y * 7919 % 9000), 16);
        static IEnumerable<double> Scaled(TvImage image) => image.All().Select(level => (level / 10) - 500);
        TvImage Floats(double corner)
        {
            Channel[] samples = [new([.. Scaled(grey).SkipLast(1), corner])];
            var census = new FloatCensus();
            census.Add(samples);
            var page = new Page(30, 30, SampleType.Float(64), samples) { Range = census.Range(out _) };
            return new TvImage("f.tif", null, [page]);
        }

        TvImage whole = Floats(Scaled(grey).Last());
        Assert.Equal(Scaled(grey.Denoise(Strong)), whole.Denoise(Strong).All(), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(Floats(Math.PI).All(), Floats(Math.PI).Denoise(new DenoiseOptions { Beta = 0 }).All());
        double[] withGap = Floats(double.NaN).Denoise(Strong).All();
        Assert.Equal([899], Enumerable.Range(0, 900).Where(at => double.IsNaN(withGap[at])));
    }
}
