using System.Runtime.CompilerServices;
using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>What a Beta did, in mean squares where white is 255.</summary>
/// <param name="Removed">The distance between the noisy picture and the result.</param>
/// <param name="Kept">The noise that is still in the result.</param>
/// <param name="Noise">The noise that there was.</param>
/// <param name="Dulled">The product of what was removed and the contrast that clipping had cost already.</param>
internal readonly record struct Outcome(double Removed, double Kept, double Noise, double Dulled)
{
    /// <summary>Stein's unbiased estimate of the distance between the result and the truth.</summary>
    public double Error => Removed + (2 * Kept) - Noise + (2 * Dulled);

    public Outcome Plus(Outcome other, double weight) => new(
        Removed + (weight * other.Removed),
        Kept + (weight * other.Kept),
        Noise + (weight * other.Noise),
        Dulled + (weight * other.Dulled));
}

/// <summary>One colour axis of one tile, to be solved under L2 at several Betas.</summary>
/// <remarks>
/// An exact minimiser moves with the mean of the picture over each of its flat regions (Tibshirani and Taylor,
/// 2012). So the noise that it keeps is that of those means, which a made-up sample of the same noise shows.
/// </remarks>
internal sealed class Trial
{
    /// <summary>
    /// On coarser levels, regions would seem to be one that only round to the same level.
    /// </summary>
    private const double LevelsPerSigma = 32;

    private const int MostLevels = 1 << 16;

    /// <summary>
    /// Brightness, and with it the strength of the noise, is read in squares of this side.
    /// </summary>
    private const int SiteSide = 4;

    private const int ClippingSide = 8;

    private static readonly Dct Transform = new(TileSample.Side);
    private static readonly Stencil FourNeighbors = Stencil.Flat(4, Weighting.CauchyCrofton);

    private readonly Plane _observed;
    private readonly float[] _noise;
    private readonly double _noisePower;

    /// <summary>Null unless the tile is clipped.</summary>
    private readonly float[]? _bias;

    /// <param name="amplitudes">From <see cref="Amplitudes"/>.</param>
    public Trial(Patch tile, ColorAxis axis, Grain grain, float[] amplitudes, int seed)
    {
        _observed = OnFineLevels(tile, axis, Math.Sqrt(grain.Variance));

        // Stein's estimate for photons takes each pixel's variance from its own count.
        int side = grain.Photons is null ? SiteSide : 1;
        float[] sigmas = BySquares(tile, side, (left, top) => Math.Sqrt(grain.Map.At(tile.SiteOf(left, top, side))));
        _noise = MakeNoise(tile, sigmas, amplitudes, seed);
        _noisePower = PowerOf(_noise);

        // A pixel that counted no photon is black without having been clipped.
        if (grain.Photons is not null || tile.ClippedShares == (0, 0))
            return;
        _bias = BySquares(tile, ClippingSide, (left, top) => Clipping.Bias(tile, axis, left, top, ClippingSide));
        float sigmaOfSpectrum = (float)Math.Sqrt(grain.Spectrum.Variance);
        for (int pixel = 0; pixel < _bias.Length; pixel++)
            _bias[pixel] *= sigmas[pixel] * sigmaOfSpectrum;
    }

    /// <summary>The size of each of a tile's cosine coefficients under noise of a spectrum.</summary>
    public static float[] Amplitudes(NoiseSpectrum spectrum)
    {
        var amplitudes = new float[TileSample.Side * TileSample.Side];
        for (int index = 0; index < amplitudes.Length; index++)
            amplitudes[index] = (float)Math.Sqrt(spectrum.At(index, TileSample.Side));
        return amplitudes;
    }

    public static void Solve(Plane observed, Fidelity fidelity, double beta, int[] result, Workers workers)
    {
        var problem = new Problem(observed, fidelity, beta, FourNeighbors);
        Methods.Solve(problem, problem.NewResult(result), new MethodOptions(), workers);
    }

    /// <param name="result">Room for a tile.</param>
    [MethodImpl(Jit.Hot)]
    public Outcome Run(double beta, int[] result, CancellationToken token)
    {
        Solve(_observed, Fidelity.L2, beta, result, new Workers(1, token));
        ReadOnlySpan<int> observed = _observed.Samples;
        double step = _observed.Step;
        double removed = step * step * RowSums.OfHuber(observed, result, double.PositiveInfinity);
        double dulled = 0;
        for (int pixel = 0; pixel < _bias?.Length; pixel++)
            dulled += (observed[pixel] - result[pixel]) * step * _bias[pixel];

        double kept = FlatRegions.PowerOfMeans(result, _observed.Width, _noise);
        return default(Outcome).Plus(new Outcome(removed, kept, _noisePower, dulled), 1.0 / _noise.Length);
    }

    [MethodImpl(Jit.Hot)]
    private static double PowerOf(float[] noise)
    {
        double power = 0;
        foreach (float value in noise)
            power += value * value;
        return power;
    }

    [MethodImpl(Jit.Hot)]
    private static Plane OnFineLevels(Patch tile, ColorAxis axis, double sigma)
    {
        var levels = new int[tile.Count];
        tile.CopyLevels(axis, levels);
        int lowest = levels.Min();
        int range = Math.Max(1, levels.Max() - lowest);
        double step = tile.Step(axis);
        double wanted = Math.Ceiling(LevelsPerSigma * step / sigma);
        int fineness = (int)Math.Max(1, Math.Min(wanted, MostLevels / (range + 1)));
        for (int pixel = 0; pixel < levels.Length; pixel++)
            levels[pixel] = (levels[pixel] - lowest) * fineness;
        return new Plane(tile.Width, tile.Height, 1, (range * fineness) + 1, step / fineness, levels);
    }

    /// <summary>
    /// Random signs on the exact amplitudes, which strays less from the spectrum than Gaussian
    /// draws would.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    [SkipLocalsInit]
    private static float[] MakeNoise(Patch tile, float[] sigmas, float[] amplitudes, int seed)
    {
        var random = new SplitMix(seed);
        Span<float> field = stackalloc float[amplitudes.Length];
        for (int index = 0; index < field.Length; index++)
            field[index] = amplitudes[index] * ((2 * (int)(2 * random.Next())) - 1);
        Transform.Inverse(field);

        var noise = new float[tile.Count];
        for (int y = 0; y < tile.Height; y++)
        {
            for (int x = 0; x < tile.Width; x++)
                noise[(y * tile.Width) + x] = sigmas[(y * tile.Width) + x] * field[(y * TileSample.Side) + x];
        }

        return noise;
    }

    /// <summary>A value for each pixel, worked out once for each square from its left and top.</summary>
    [MethodImpl(Jit.Hot)]
    private static float[] BySquares(Patch tile, int side, Func<int, int, double> valueAt)
    {
        var values = new float[tile.Count];
        for (int top = 0; top < tile.Height; top += side)
        {
            for (int left = 0; left < tile.Width; left += side)
            {
                float value = (float)valueAt(left, top);
                for (int y = top; y < Math.Min(top + side, tile.Height); y++)
                    values.AsSpan((y * tile.Width) + left, Math.Min(side, tile.Width - left)).Fill(value);
            }
        }

        return values;
    }
}
