namespace TvDenoise.Imaging;

/// <summary>The noise in the calmest patches of some planes, at scales of 1, 2, 4 and 8 pixels, where white is 255.</summary>
/// <remarks>
/// White noise is equally strong at every scale. A camera's processing moves it to the coarser ones, where it levels
/// off. Texture goes on growing with the scale. docs/choosing.md gives the rule in words.
/// </remarks>
internal sealed class NoiseSpectrum
{
    private const double CalmShare = 0.08;
    private const int LeastPatches = 16;

    /// <summary>Noise is white up to the first ratio of its strength at 4 pixels to that at 1, and fully correlated from the second.</summary>
    private const double WhiteRatio = 1.5, CorrelatedRatio = 4.5;

    /// <summary>At this much texture in the calmest patches, the coarse scales are half believed.</summary>
    private const double TextureLimit = 12;

    private readonly double[] _sigmas = new double[Patch.Scales];

    /// <summary>The typical detail at 1 and at 4 pixels over all patches, noise and picture together.</summary>
    private readonly double _fineDetail, _detail;

    public NoiseSpectrum(Patch[] patches, ColorAxis[] axes, bool photons = false)
    {
        var busyness = new double[patches.Length];
        var variances = new double[patches.Length][];
        for (int index = 0; index < patches.Length; index++)
        {
            variances[index] = new double[Patch.Scales];
            foreach (ColorAxis axis in axes)
                busyness[index] += patches[index].Analyze(axis, photons, variances[index]);
            _fineDetail += Math.Sqrt(variances[index][0] / axes.Length) / patches.Length;
            _detail += Math.Sqrt(variances[index][2] / axes.Length) / patches.Length;
        }

        Array.Sort(busyness, variances);
        int calm = Math.Min(patches.Length, Math.Max(LeastPatches, (int)(CalmShare * patches.Length)));
        for (int scale = 0; scale < Patch.Scales && calm > 0; scale++)
            _sigmas[scale] = Math.Sqrt(variances.Take(calm).Sum(variance => variance[scale]) / calm / axes.Length);
    }

    /// <summary>The standard deviation of the noise in one pixel.</summary>
    public double Sigma => Blend(_sigmas[0], (_sigmas[0] / 2) + (_sigmas[1] / 4) + (_sigmas[2] / 8) + (_sigmas[3] / 8));

    /// <summary>From 0 for white noise, or texture, to 1 for correlated noise.</summary>
    private double Correlation
    {
        get
        {
            if (_sigmas[2] == 0)
                return 0;

            // The variance of texture grows fourfold from one scale to the next.
            double texture = Math.Max(0, Math.Pow(_sigmas[3], 2) - Math.Pow(_sigmas[2], 2)) / 3;
            double trust = 1 / (1 + Math.Pow(texture / (TextureLimit * TextureLimit), 2));
            return trust * Math.Clamp(((_sigmas[2] / _sigmas[0]) - WhiteRatio) / (CorrelatedRatio - WhiteRatio), 0, 1);
        }
    }

    /// <summary>Removing coarse noise costs a picture its finest detail, so a soft picture bears more of it than a crisp one.</summary>
    private double Softness
    {
        get
        {
            static double Own(double detail, double sigma) => Math.Sqrt(Math.Max(1e-12, (detail * detail) - (sigma * sigma)));
            return Math.Clamp(Own(_detail, _sigmas[2]) / Own(_fineDetail, _sigmas[0]) / 6, 0.75, 1.6);
        }
    }

    /// <summary>The Beta for this noise under L2. Cameras blur colour more than brightness, so its noise is read at a coarser scale.</summary>
    public double Beta(bool chroma) => Blend(BetaFor(_sigmas[0]), chroma ? BetaFor(_sigmas[3]) : Softness * BetaFor(_sigmas[2]));

    /// <summary>The Beta for white noise: from 0.6 sigma where detail outweighs it, to 1.9 sigma where there is nothing else.</summary>
    public double BetaFor(double sigma) => sigma * (0.6 + (1.3 * (sigma < _detail ? sigma / _detail : 1)));

    private double Blend(double white, double correlated) => white + (Correlation * (correlated - white));
}
