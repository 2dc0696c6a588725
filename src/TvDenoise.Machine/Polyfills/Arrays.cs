namespace TvDenoise.Polyfills;

internal static class Arrays
{
    /// <summary>For an array that is about to be filled: clearing it first would touch every page twice.</summary>
    public static T[] Uninitialized<T>(int length) =>
#if NET
        GC.AllocateUninitializedArray<T>(length);
#else
        new T[length];
#endif
}
