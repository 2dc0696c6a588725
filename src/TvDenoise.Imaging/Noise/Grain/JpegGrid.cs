using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>Sees from the pixels whether a picture has been a JPEG, whatever file holds it now.</summary>
internal static class JpegGrid
{
    private const int Period = 8;

    /// <summary>
    /// How many times larger the steps of calm blocks are across the seams between JPEG's blocks
    /// than anywhere else.
    /// </summary>
    public static double Seam(Patch[] calmBlocks, ColorAxis axis)
    {
        var across = new double[Period];
        var down = new double[Period];
        foreach (Patch block in calmBlocks)
            AddSteps(block, axis, across, down);
        return Math.Min(Prominence(across), Prominence(down));
    }

    /// <summary>
    /// Adds a block's steps to their places in the period, scaled so that each block counts alike.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void AddSteps(Patch block, ColorAxis axis, double[] across, double[] down)
    {
        Span<int> levels = stackalloc int[block.Count];
        block.CopyLevels(axis, levels);
        Span<int> columns = stackalloc int[Period];
        Span<int> rows = stackalloc int[Period];
        double total = 0;
        for (int phase = 0; phase < Period; phase++)
        {
            for (int along = 0; along < block.Width; along++)
            {
                int inColumn = (along * block.Width) + phase;
                int inRow = (phase * block.Width) + along;
                columns[phase] += Math.Abs(levels[inColumn + 1] - levels[inColumn]);
                rows[phase] += Math.Abs(levels[inRow + block.Width] - levels[inRow]);
            }

            total += columns[phase] + rows[phase];
        }

        for (int phase = 0; phase < Period && total > 0; phase++)
        {
            across[(block.Left + phase) % Period] += columns[phase] / total;
            down[(block.Top + phase) % Period] += rows[phase] / total;
        }
    }

    private static double Prominence(double[] steps)
    {
        Array.Sort(steps);
        return steps[^2] > 0 ? steps[^1] / steps[^2] : 1;
    }
}
