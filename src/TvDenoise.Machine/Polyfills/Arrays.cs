namespace TvDenoise.Polyfills;

internal static class Arrays
{
    /// <summary>For an array that is about to be filled: clearing it would touch every page twice.</summary>
    public static unsafe T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
#if NET
        T[] array = GC.AllocateUninitializedArray<T>(length);
        fixed (T* start = array)
            HugePages.AskFor(start, (long)length * sizeof(T));
        return array;
#else
        return new T[length];
#endif
    }

    /// <summary>For a large one, which so gets huge pages too.</summary>
    public static T[] Cleared<T>(int length)
        where T : unmanaged
    {
        T[] array = Uninitialized<T>(length);
        array.AsSpan().Clear();
        return array;
    }

    public static T[] Copy<T>(ReadOnlySpan<T> items)
        where T : unmanaged
    {
        T[] copy = Uninitialized<T>(items.Length);
        items.CopyTo(copy);
        return copy;
    }
}
