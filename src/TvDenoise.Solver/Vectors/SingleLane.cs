using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Vectors;

/// <summary>One int, for narrow pictures and for machines without vectors.</summary>
/// <remarks>Nothing here branches: the processor would guess wrong half of the time.</remarks>
[method: MethodImpl(Jit.Inline)]
internal readonly struct SingleLane(int lanes) : IVector<SingleLane>
{
    private readonly int _lanes = lanes;

    [MethodImpl(Jit.Inline)]
    public static int Clamp(int value, int low, int high) =>
        Simd.Clamp<SingleLane>(new(value), new(low), new(high))._lanes;

    [MethodImpl(Jit.Inline)]
    public SingleLane Splat(int value) => new(value);

    [MethodImpl(Jit.Inline)]
    public SingleLane Add(SingleLane other) => new(_lanes + other._lanes);

    [MethodImpl(Jit.Inline)]
    public SingleLane Subtract(SingleLane other) => new(_lanes - other._lanes);

    [MethodImpl(Jit.Inline)]
    public SingleLane Multiply(SingleLane other) => new(_lanes * other._lanes);

    [MethodImpl(Jit.Inline)]
    public SingleLane And(SingleLane other) => new(_lanes & other._lanes);

    [MethodImpl(Jit.Inline)]
    public SingleLane AndNot(SingleLane other) => new(_lanes & ~other._lanes);

    [MethodImpl(Jit.Inline)]
    public SingleLane Or(SingleLane other) => new(_lanes | other._lanes);

    [MethodImpl(Jit.Inline)]
    public SingleLane Min(SingleLane other) =>
        new(_lanes + ((other._lanes - _lanes) & IsAbove(other)._lanes));

    [MethodImpl(Jit.Inline)]
    public SingleLane Max(SingleLane other) =>
        new(_lanes + ((other._lanes - _lanes) & other.IsAbove(this)._lanes));

    [MethodImpl(Jit.Inline)]
    public SingleLane IsAbove(SingleLane other) =>
        new((int)(((long)other._lanes - _lanes) >> 63));

    [MethodImpl(Jit.Inline)]
    public SingleLane IsEqualTo(SingleLane other) => new(-(_lanes == other._lanes ? 1 : 0));

    [MethodImpl(Jit.Inline)]
    public SingleLane ShiftRight(int bits) => new(_lanes >> bits);

    [MethodImpl(Jit.Inline)]
    public SingleLane Halve(int times) => new((_lanes + (1 << (times - 1))) >> times);

    [MethodImpl(Jit.Inline)]
    public SingleLane Scale(float factor) => new((int)(_lanes * factor));

    [MethodImpl(Jit.Inline)]
    public int ToBits() => _lanes & 1;
}
