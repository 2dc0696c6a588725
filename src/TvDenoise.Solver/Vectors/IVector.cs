namespace TvDenoise.Solver.Vectors;

/// <summary>Some number of ints side by side. A kernel is written once, for any of these.</summary>
/// <remarks>
/// The members are not static, because netstandard2.0 has no static ones in interfaces.
/// <see cref="Simd"/> gives them their usual look. A comparison sets all bits of a lane or none.
/// </remarks>
internal interface IVector<T>
    where T : unmanaged, IVector<T>
{
    T Splat(int value);

    T Add(T other);

    T Subtract(T other);

    T Multiply(T other);

    T And(T other);

    T AndNot(T other);

    T Or(T other);

    T Min(T other);

    T Max(T other);

    T IsAbove(T other);

    T IsEqualTo(T other);

    T ShiftRight(int bits);

    /// <summary>About this / 2^times, with little bias up or down.</summary>
    /// <remarks>A bias would tilt a wide region by half a unit for each pixel.</remarks>
    T Halve(int times);

    /// <summary>Multiplies in floating point, and rounds towards zero.</summary>
    T Scale(float factor);

    /// <summary>A bit for each lane of a comparison, from the lowest.</summary>
    int ToBits();
}
