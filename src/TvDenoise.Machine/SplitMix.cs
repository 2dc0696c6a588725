namespace TvDenoise.Machine;

/// <summary>SplitMix64 random numbers: unlike System.Random, the same on every runtime.</summary>
internal struct SplitMix
{
    private ulong _state;

    /// <param name="stream">Streams of one seed are independent, so that threads can each take one.</param>
    public SplitMix(int seed, long stream = 0) => _state = Mix(Mix((uint)seed + 1UL) + (ulong)stream);

    /// <summary>Uniform, and strictly between 0 and 1.</summary>
    public double Next() => ((Mix(_state += 0x9E3779B97F4A7C15) >> 12) + 0.5) / (1L << 52);

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
