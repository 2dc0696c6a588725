namespace TvDenoise.Machine;

/// <summary>SplitMix64 random numbers: unlike System.Random, the same on every runtime.</summary>
internal struct SplitMix
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private const int MantissaBits = 52;

    private ulong _state;

    /// <param name="stream">The streams of a seed are independent, so threads can take one each.</param>
    public SplitMix(int seed, long stream = 0) =>
        _state = Scramble(Scramble((uint)seed + 1UL) + (ulong)stream);

    /// <summary>Uniform, and strictly between 0 and 1.</summary>
    public double Next()
    {
        _state += GoldenGamma;
        ulong bits = Scramble(_state) >> (64 - MantissaBits);
        return (bits + 0.5) / (1L << MantissaBits);
    }

    private static ulong Scramble(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
