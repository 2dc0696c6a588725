using System.Runtime.InteropServices;

namespace TvDenoise.Machine;

/// <summary>Native memory for one solve.</summary>
/// <remarks>Touching fresh pages costs as much as solving, so blocks are kept while work goes on.</remarks>
internal sealed unsafe class Workspace : IDisposable
{
    // A larger block would only add to the peak while its picture is merged and encoded.
    private const long LargestKept = 400_000_000;

    private static readonly IdlePool<Workspace> Idle = new(workspace => workspace.Free());

    [ThreadStatic]
    private static int _rentedOnThread;

    private readonly IntPtr _block;
    private readonly long _size;

    private Workspace(long size)
    {
        if (size > int.MaxValue && IntPtr.Size == sizeof(int))
            throw new InsufficientMemoryException();
        _block = Marshal.AllocHGlobal(new IntPtr(size));
        _size = size;
        HugePages.AskFor((void*)_block, size);
    }

    /// <summary>The blocks that this thread has rented and not returned. Tests look for leaks.</summary>
    public static int RentedOnThread => _rentedOnThread;

    /// <summary>The whole block, from its start.</summary>
    public Arena Arena => new((byte*)_block, _size);

    /// <param name="bytes">A sum of <see cref="Arena.BytesFor"/>.</param>
    public static Workspace Rent(long bytes)
    {
        Workspace rented = Idle.Take(workspace => workspace._size >= bytes) ?? new Workspace(bytes);
        _rentedOnThread++;
        return rented;
    }

    public void Dispose()
    {
        _rentedOnThread--;
        if (_size <= LargestKept)
            Idle.Return(this);
        else
            Free();
    }

    private void Free() => Marshal.FreeHGlobal(_block);
}
