using System.Runtime.InteropServices;

namespace TvDenoise.Solver;

/// <summary>Native memory for one solve. Touching fresh pages costs as much as solving, so blocks are kept while work goes on.</summary>
internal sealed unsafe class Workspace : IDisposable
{
    private const int CacheLine = 64;

    // Arrays that start a multiple of 4 KiB apart would compete for the same cache sets.
    private const int Gap = 5 * CacheLine;
    private const int MostArrays = 8;

    // A larger block would only add to the peak while its picture is merged and encoded.
    private const long LargestKept = 400_000_000;
    private const long HugePage = 2 << 20;

    private static readonly IdlePool<Workspace> Idle = new(workspace => Marshal.FreeHGlobal(workspace._block));

    private readonly IntPtr _block;
    private readonly long _size;
    private long _used;

    private Workspace(long size)
    {
        if (size > int.MaxValue && IntPtr.Size == 4)
            throw new InsufficientMemoryException();
        (_block, _size) = (Marshal.AllocHGlobal(new IntPtr(size)), size);
        if (size >= 2 * HugePage && RuntimeInformation.IsOSPlatform(OSPlatform.Linux))
            AskForHugePages();
    }

    /// <summary>Room for up to eight arrays of this many bytes in all. Their contents are undefined.</summary>
    public static Workspace Rent(long bytes)
    {
        bytes += MostArrays * (Gap + CacheLine);
        return Idle.Take(workspace => workspace._size >= bytes) ?? new Workspace(bytes);
    }

    public T* Take<T>(long count)
        where T : unmanaged
    {
        long start = ((long)_block + _used + Gap + CacheLine - 1) & -CacheLine;
        _used = start - (long)_block + (count * sizeof(T));
        return _used <= _size ? (T*)start : throw new InvalidOperationException("The workspace was rented too small.");
    }

    public void Dispose()
    {
        _used = 0;
        if (_size <= LargestKept)
            Idle.Return(this);
        else
            Marshal.FreeHGlobal(_block);
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(IntPtr start, IntPtr length, int advice);

    /// <summary>Many Linux systems give them only on request. They spare most page faults, and the cut's scattered reads most misses in the TLB.</summary>
    private void AskForHugePages()
    {
        const int WantHugePages = 14;
        long start = ((long)_block + HugePage - 1) & -HugePage;
        try
        {
            _ = Advise(new IntPtr(start), new IntPtr(((long)_block + _size - start) & -HugePage), WantHugePages);
        }
        catch (TypeLoadException)
        {
            // A C library under another name. It is only advice.
        }
    }
}
