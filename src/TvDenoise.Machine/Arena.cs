namespace TvDenoise.Machine;

/// <summary>Deals out arrays from a stretch of native memory. Their contents are undefined.</summary>
/// <remarks>A copy deals out the same memory again.</remarks>
internal unsafe struct Arena(byte* start, long bytes)
{
    private const int CacheLine = 64;

    // Arrays that start a multiple of 4 KiB apart would compete for the same cache sets.
    private const int Gap = 5 * CacheLine;

    private readonly long _end = (long)start + bytes;
    private long _next = (long)start;

    /// <summary>The most that one array takes from an arena.</summary>
    public static long BytesFor<T>(long count)
        where T : unmanaged => (count * sizeof(T)) + Gap + CacheLine;

    public T* Take<T>(long count)
        where T : unmanaged
    {
        long first = (_next + Gap + CacheLine - 1) & -CacheLine;
        _next = first + (count * sizeof(T));
        return _next <= _end ? (T*)first : throw new InvalidOperationException("The arena is full.");
    }
}
