using System.Runtime.InteropServices;

namespace TvDenoise.Machine;

/// <summary>Asks Linux to back fresh memory with huge pages, which are far quicker to touch first.</summary>
internal static class HugePages
{
    private const long Size = 2 << 20;

    /// <summary>MADV_HUGEPAGE.</summary>
    private const int Advice = 14;

    private static bool _canAsk = RuntimeInformation.IsOSPlatform(OSPlatform.Linux);

    /// <summary>It is only advice, about the whole huge pages within the range.</summary>
    public static unsafe void AskFor(void* start, long bytes)
    {
        if (!_canAsk || bytes < 2 * Size)
            return;
        long first = ((long)start + Size - 1) & -Size;
        long end = ((long)start + bytes) & -Size;
        try
        {
            _ = Advise((nint)first, (nint)(end - first), Advice);
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException)
        {
            _canAsk = false;
        }
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint start, nint length, int advice);
}
