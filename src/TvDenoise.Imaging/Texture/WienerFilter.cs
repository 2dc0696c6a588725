using System.Numerics;
using System.Runtime.CompilerServices;
using static TvDenoise.Imaging.Matrix;

namespace TvDenoise.Imaging;

/// <summary>
/// An empirical Wiener filter: each coefficient of the noisy picture is weighed by p^2 / (p^2 + noise),
/// where p is the pilot's. No weight is above 1, so nothing is invented. Overlapping blocks are
/// averaged, and those that let less noise through count more.
/// </summary>
internal abstract unsafe class WienerFilter : TileFilter
{
    /// <summary>Keeps 0 / 0 away where there is neither picture nor noise.</summary>
    private const float Tiny = 1e-12f;

    /// <param name="taper">The power of a half sine by which a block fades towards its edges.</param>
    protected WienerFilter(int side, double taper)
    {
        Transform = new Dct(side);
        Window = new float[side];
        for (int place = 0; place < side; place++)
            Window[place] = (float)Math.Pow(Math.Sin(Math.PI * (place + 1) / (side + 1)), taper);

        InverseAcross = new float[side * side];
        InverseDown = new float[side * side];
        for (int index = 0; index < side * side; index++)
        {
            InverseAcross[index] = Transform.Basis[index] * Window[index % side];
            InverseDown[index] = Transform.Transposed[index] * Window[index / side];
        }
    }

    protected Dct Transform { get; }

    protected float[] Window { get; }

    /// <summary>The right matrix of the inverse transform, with the window in it.</summary>
    protected float[] InverseAcross { get; }

    /// <summary>The left one.</summary>
    protected float[] InverseDown { get; }

    /// <summary>An absurd sigma must not become infinite, since that times 0 is no number.</summary>
    protected static float Finite(double power) => (float)Math.Min(power, float.MaxValue);

    /// <summary>Weighs the noisy coefficients in place.</summary>
    /// <param name="spectrum">The noise in each coefficient at a variance of 1.</param>
    /// <returns>The weight of the block in the average.</returns>
    [MethodImpl(Jit.Hot)]
    protected static float Shrink(float* noisy, float* pilot, float[] spectrum, float variance)
    {
        Vector<float> squaredGains = default;
        var variances = new Vector<float>(variance);
        var tiny = new Vector<float>(Tiny);
        fixed (float* noise = spectrum)
        {
            for (int index = 0; index < spectrum.Length; index += Vector<float>.Count)
            {
                Vector<float> power = (Load(pilot + index) * Load(pilot + index)) + tiny;
                Vector<float> gain = power / (power + (variances * Load(noise + index)));
                Store(noisy + index, gain * Load(noisy + index));
                squaredGains += gain * gain;
            }
        }

        return 1 / Vector.Dot(squaredGains, Vector<float>.One);
    }
}
