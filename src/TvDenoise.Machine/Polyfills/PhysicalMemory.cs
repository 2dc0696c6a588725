using System.Runtime.InteropServices;

namespace TvDenoise.Polyfills;

internal static class PhysicalMemory
{
#if NET
    public static (long Total, long Free) Query()
    {
        GCMemoryInfo info = GC.GetGCMemoryInfo();
        return (info.TotalAvailableMemoryBytes, Math.Max(0, info.TotalAvailableMemoryBytes - info.MemoryLoadBytes));
    }
#else
    public static (long Total, long Free) Query()
    {
        if (RuntimeInformation.IsOSPlatform(OSPlatform.Windows))
        {
            // MEMORYSTATUSEX: its size, then physical, page-file and virtual memory, each as total and free.
            var status = new long[8];
            status[0] = status.Length * sizeof(long);
            if (GlobalMemoryStatusEx(status))
                return (Math.Min(status[1], status[5]), Math.Min(status[2], status[6]));
        }

        return File.Exists("/proc/meminfo") ? (Read("MemTotal:"), Read("MemAvailable:")) : (long.MaxValue / 2, long.MaxValue / 2);

        static long Read(string key) => 1024 * long.Parse(
            File.ReadLines("/proc/meminfo").First(line => line.StartsWith(key, StringComparison.Ordinal)).Substring(key.Length).Replace("kB", ""),
            System.Globalization.CultureInfo.InvariantCulture);
    }

    [DllImport("kernel32.dll")]
    private static extern bool GlobalMemoryStatusEx([In, Out] long[] status);
#endif
}
