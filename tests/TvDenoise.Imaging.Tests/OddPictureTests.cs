using static TvDenoise.Imaging.Tests.Pictures;

namespace TvDenoise.Imaging.Tests;

public class OddPictureTests
{
    private static readonly DenoiseOptions[] Options =
    [
        new(),
        new() { Sigma = 0 },
        new() { Sigma = 1e-9 },
        new() { Sigma = 1e30 },
        new() { Strength = 0 },
        new() { Strength = 1e30 },
        new() { Fidelity = FidelityKind.L1 },
        new() { Fidelity = FidelityKind.Huber },
        new() { Fidelity = FidelityKind.Huber, Beta = 9 },
        new() { Fidelity = FidelityKind.Poisson },
        new() { Fidelity = FidelityKind.Poisson, Gain = 3 },
        new() { ColorMode = ColorMode.Separate },
    ];

    [Fact]
    public void Any_size_depth_and_content_gets_finite_settings_and_keeps_its_mean()
    {
        int[] sides = [1, 2, 15, 16, 17, 40, 70];
        int[] depths = [1, 2, 8, 12, 16];
        var random = new Random(1);
        for (int trial = 0; trial < 240; trial++)
        {
            int bits = depths[random.Next(depths.Length)];
            Func<int, double> content = Content(random.Next(5), random);
            TvImage picture = Draw(
                sides[random.Next(sides.Length)],
                sides[random.Next(sides.Length)],
                random.Next(1, 5),
                (x, _, _) => content(x) * ((1 << bits) - 1),
                bits);
            DenoiseOptions options = Options[trial % Options.Length] with { RestoreTexture = random.Next(2) == 0 };
            TvImage result = picture.Denoise(options);

            DenoiseReport report = result.Report;
            Assert.InRange(report.Beta + (report.ChromaBeta ?? 0) + (report.NoiseSigma ?? 0), 0, double.MaxValue);
            Assert.True(report.IsExact || report.IsTextureRestored);
            Assert.All(picture.MeasureNoise().ChannelSigma, sigma => Assert.InRange(sigma, 0, 255));
            if (report.Fidelity == FidelityKind.L2 && bits >= 8 && picture.Channels == 1)
                Assert.Equal(picture.All().Average(), result.All().Average(), tolerance: 0.03 * (1 << bits));
        }
    }

    private static Func<int, double> Content(int kind, Random random) => kind switch
    {
        0 => _ => 0.6,
        1 => _ => random.NextDouble(),
        2 => _ => random.Next(60) == 0 ? 1 : 0,
        3 => x => (x / 70.0) + (0.05 * random.Normal()),
        _ => x => x < 20 ? 0 : 0.5 + (0.1 * random.Normal()),
    };
}
