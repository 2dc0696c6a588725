using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TvDenoise.Solver;

/// <summary>One channel of a picture or a volume.</summary>
/// <remarks>It holds whole-numbered levels in row-major order, page after page.</remarks>
public sealed class Plane
{
    /// <summary>White on the scale of the energy, at every bit depth.</summary>
    internal const double White = 255;

    private const int MostLevels = 65536;

    /// <param name="samples">From 0 (black) to levels - 1 (white). They are copied.</param>
    public Plane(int width, int height, int levels, int[] samples)
        : this(width, height, 1, levels, White / (levels - 1), Copy(samples))
    {
        if (width < 1 || height < 1 || (long)width * height != samples.Length)
        {
            throw new ArgumentException(
                $"{samples.Length} samples do not fill {width} x {height} pixels.", nameof(samples));
        }

        if (levels is < 2 or > MostLevels)
        {
            throw new ArgumentOutOfRangeException(
                nameof(levels), levels, "A plane has from 2 to 65,536 levels.");
        }

        if (!IsWithinLevels())
        {
            throw new ArgumentException(
                $"Every sample must lie between 0 and {levels - 1}.", nameof(samples));
        }
    }

    internal Plane(int width, int height, int depth, int levels, double step, int[] samples)
    {
        Width = width;
        Height = height;
        Depth = depth;
        Levels = levels;
        Step = step;
        Samples = samples;
    }

    public int Width { get; }

    public int Height { get; }

    public int Levels { get; }

    /// <summary>The number of pages: 1 unless this is a volume.</summary>
    internal int Depth { get; }

    /// <summary>The distance between two levels, on the scale where white is 255.</summary>
    internal double Step { get; }

    /// <summary>May be longer than <see cref="Count"/>, so that buffers can be reused.</summary>
    internal int[] Samples { get; }

    internal int Rows => Height * Depth;

    internal int Count => Width * Rows;

    public int[] ToArray() => Arrays.Copy<int>(Samples.AsSpan(0, Count));

    internal Span<int> Row(int row) => Samples.AsSpan(row * Width, Width);

    [MethodImpl(Jit.Hot)]
    internal bool IsWithinLevels()
    {
        bool isWithin = true;
        foreach (int sample in Samples.AsSpan(0, Count))
            isWithin &= (uint)sample < (uint)Levels;
        return isWithin;
    }

    internal bool IsFlat() => Array.FindIndex(Samples, 0, Count, sample => sample != Samples[0]) < 0;

    /// <summary>All bits that any sample has.</summary>
    [MethodImpl(Jit.Hot)]
    internal int UsedBits()
    {
        ReadOnlySpan<int> samples = Samples.AsSpan(0, Count);
        Vector<int> lanes = Vector<int>.Zero;
        foreach (Vector<int> vector in MemoryMarshal.Cast<int, Vector<int>>(samples))
            lanes |= vector;
        int bits = 0;
        for (int lane = 0; lane < Lanes.Count; lane++)
            bits |= lanes[lane];
        foreach (int sample in samples.Slice(Count & -Lanes.Count))
            bits |= sample;
        return bits;
    }

    internal Plane TransposeInto(int[] samples)
    {
        for (int y = 0; y < Height; y++)
        {
            for (int x = 0; x < Width; x++)
                samples[(x * Height) + y] = Samples[(y * Width) + x];
        }

        return new(Height, Width, 1, Levels, Step, samples);
    }

    /// <summary>A plane of this size and scale around other samples.</summary>
    internal Plane With(int[] samples) => new(Width, Height, Depth, Levels, Step, samples);

    private static int[] Copy(int[] samples) =>
        [.. samples ?? throw new ArgumentNullException(nameof(samples))];
}
