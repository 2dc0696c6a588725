using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Vectors;

/// <summary>Operators, loads and stores for any <see cref="IVector{T}"/>.</summary>
internal static unsafe class Simd
{
    /// <summary>No vector is longer than this many ints.</summary>
    public const int MostLanes = 16;

    extension<T>(T)
        where T : unmanaged, IVector<T>
    {
        [MethodImpl(Jit.Inline)]
        public static T operator +(T a, T b) => a.Add(b);

        [MethodImpl(Jit.Inline)]
        public static T operator -(T a, T b) => a.Subtract(b);

        [MethodImpl(Jit.Inline)]
        public static T operator -(T a) => default(T).Subtract(a);

        [MethodImpl(Jit.Inline)]
        public static T operator *(T a, T b) => a.Multiply(b);

        [MethodImpl(Jit.Inline)]
        public static T operator &(T a, T b) => a.And(b);

        [MethodImpl(Jit.Inline)]
        public static T operator |(T a, T b) => a.Or(b);

        [MethodImpl(Jit.Inline)]
        public static T operator >(T a, T b) => a.IsAbove(b);

        [MethodImpl(Jit.Inline)]
        public static T operator <(T a, T b) => b.IsAbove(a);
    }

    [MethodImpl(Jit.Inline)]
    public static int Count<T>()
        where T : unmanaged => sizeof(T) / sizeof(int);

    [MethodImpl(Jit.Inline)]
    public static T Splat<T>(int value)
        where T : unmanaged, IVector<T> => default(T).Splat(value);

    [MethodImpl(Jit.Inline)]
    public static T Load<T>(int* source)
        where T : unmanaged => Unsafe.ReadUnaligned<T>(source);

    [MethodImpl(Jit.Inline)]
    public static void Store<T>(int* target, T value)
        where T : unmanaged => Unsafe.WriteUnaligned(target, value);

    [MethodImpl(Jit.Inline)]
    public static T Abs<T>(T value)
        where T : unmanaged, IVector<T> => value.Max(-value);

    [MethodImpl(Jit.Inline)]
    public static T Clamp<T>(T value, T low, T high)
        where T : unmanaged, IVector<T> => value.Max(low).Min(high);

    [MethodImpl(Jit.Inline)]
    public static T Select<T>(T condition, T then, T otherwise)
        where T : unmanaged, IVector<T> => then.And(condition).Or(otherwise.AndNot(condition));
}
