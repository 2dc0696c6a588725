using System.Numerics;
using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Vectors;

/// <summary>The lanes of SSE, AVX2 or NEON.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct NativeVector(Vector<int> lanes) : IVector<NativeVector>
{
    private readonly Vector<int> _lanes = lanes;

    [MethodImpl(Jit.Inline)]
    public NativeVector Splat(int value) => new(new Vector<int>(value));

    [MethodImpl(Jit.Inline)]
    public NativeVector Add(NativeVector other) => new(_lanes + other._lanes);

    [MethodImpl(Jit.Inline)]
    public NativeVector Subtract(NativeVector other) => new(_lanes - other._lanes);

    [MethodImpl(Jit.Inline)]
    public NativeVector Multiply(NativeVector other) => new(_lanes * other._lanes);

    [MethodImpl(Jit.Inline)]
    public NativeVector And(NativeVector other) => new(_lanes & other._lanes);

    [MethodImpl(Jit.Inline)]
    public NativeVector AndNot(NativeVector other) => new(Vector.AndNot(_lanes, other._lanes));

    [MethodImpl(Jit.Inline)]
    public NativeVector Or(NativeVector other) => new(_lanes | other._lanes);

    [MethodImpl(Jit.Inline)]
    public NativeVector Min(NativeVector other) => new(Vector.Min(_lanes, other._lanes));

    [MethodImpl(Jit.Inline)]
    public NativeVector Max(NativeVector other) => new(Vector.Max(_lanes, other._lanes));

    [MethodImpl(Jit.Inline)]
    public NativeVector IsAbove(NativeVector other) =>
        new(Vector.GreaterThan(_lanes, other._lanes));

    [MethodImpl(Jit.Inline)]
    public NativeVector IsEqualTo(NativeVector other) =>
        new(Vector.Equals(_lanes, other._lanes));

    [MethodImpl(Jit.Inline)]
    public NativeVector ShiftRight(int bits) => new(Lanes.ShiftRight(_lanes, bits));

    [MethodImpl(Jit.Inline)]
    public NativeVector Halve(int times) => new(Lanes.Halve(_lanes, times));

    [MethodImpl(Jit.Inline)]
    public NativeVector Scale(float factor) => new(Lanes.Scale(_lanes, factor));

    [MethodImpl(Jit.Inline)]
    public int ToBits() => Lanes.ToBits(_lanes);
}
