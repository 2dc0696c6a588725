using System.Globalization;

namespace TvDenoise.Imaging;

/// <summary>How much memory there is to work with.</summary>
internal static class MachineMemory
{
    /// <summary>The machine's memory, or the container's limit.</summary>
    public static long Total => Polyfills.PhysicalMemory.Query().Total;

    /// <summary>What is free now, counting this process's own as free.</summary>
    public static long Available => Math.Min(Total, Polyfills.PhysicalMemory.Query().Free + Environment.WorkingSet);

    public static void Require(double bytes, string advice = "")
    {
        if (bytes > Total)
            throw new TvException(TvErrorId.ImageTooLarge, $"It needs {Describe(bytes)} of memory, and this machine has {Describe(Total)}.{advice}");
    }

    private static string Describe(double bytes) =>
        double.IsInfinity(bytes) ? "more than any amount" : (bytes / (1 << 30)).ToString("0.0#", CultureInfo.InvariantCulture) + " GB";
}
