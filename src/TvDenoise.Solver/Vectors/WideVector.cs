#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace TvDenoise.Solver.Vectors;

/// <summary>The 16 lanes of AVX-512, which .NET does not give to Vector&lt;T&gt;.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct WideVector(Vector512<int> lanes) : IVector<WideVector>
{
    private readonly Vector512<int> _lanes = lanes;

    /// <summary>False also where the runtime knows that so wide a vector slows the clock.</summary>
    public static bool IsSupported => Vector512.IsHardwareAccelerated && Avx512F.IsSupported;

    [MethodImpl(Jit.Inline)]
    public WideVector Splat(int value) => new(Vector512.Create(value));

    [MethodImpl(Jit.Inline)]
    public WideVector Add(WideVector other) => new(_lanes + other._lanes);

    [MethodImpl(Jit.Inline)]
    public WideVector Subtract(WideVector other) => new(_lanes - other._lanes);

    [MethodImpl(Jit.Inline)]
    public WideVector Multiply(WideVector other) => new(_lanes * other._lanes);

    [MethodImpl(Jit.Inline)]
    public WideVector And(WideVector other) => new(_lanes & other._lanes);

    [MethodImpl(Jit.Inline)]
    public WideVector AndNot(WideVector other) => new(Vector512.AndNot(_lanes, other._lanes));

    [MethodImpl(Jit.Inline)]
    public WideVector Or(WideVector other) => new(_lanes | other._lanes);

    [MethodImpl(Jit.Inline)]
    public WideVector Min(WideVector other) => new(Vector512.Min(_lanes, other._lanes));

    [MethodImpl(Jit.Inline)]
    public WideVector Max(WideVector other) => new(Vector512.Max(_lanes, other._lanes));

    [MethodImpl(Jit.Inline)]
    public WideVector IsAbove(WideVector other) =>
        new(Vector512.GreaterThan(_lanes, other._lanes));

    [MethodImpl(Jit.Inline)]
    public WideVector IsEqualTo(WideVector other) =>
        new(Vector512.Equals(_lanes, other._lanes));

    [MethodImpl(Jit.Inline)]
    public WideVector ShiftRight(int bits) => new(_lanes >> bits);

    [MethodImpl(Jit.Inline)]
    public WideVector Halve(int times) =>
        new((_lanes + Vector512.Create(1 << (times - 1))) >> times);

    [MethodImpl(Jit.Inline)]
    public WideVector Scale(float factor)
    {
        Vector512<float> product = Vector512.ConvertToSingle(_lanes) * factor;
        return new(Avx512F.ConvertToVector512Int32WithTruncation(product));
    }

    [MethodImpl(Jit.Inline)]
    public int ToBits() => (int)_lanes.ExtractMostSignificantBits();
}
#endif
