using System.Globalization;

namespace TvDenoise.Imaging;

/// <summary>How much memory there is to work with.</summary>
internal static class MachineMemory
{
    private const double Gigabyte = 1 << 30;

    /// <summary>The machine's memory, or the container's limit.</summary>
    public static long Total => PhysicalMemory.Query().Total;

    /// <summary>What is free now, counting this process's own as free.</summary>
    public static long Available =>
        Math.Min(Total, PhysicalMemory.Query().Free + Environment.WorkingSet);

    public static void Require(double bytes, string advice = "")
    {
        if (bytes <= Total)
            return;
        string cause = $"It needs {Describe(bytes)} of memory, and this machine has {Describe(Total)}.";
        throw new TvException(TvErrorId.ImageTooLarge, cause + advice);
    }

    private static string Describe(double bytes)
    {
        if (double.IsInfinity(bytes))
            return "more than any amount";
        return (bytes / Gigabyte).ToString("0.0#", CultureInfo.InvariantCulture) + " GB";
    }
}
