using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>The memory that denoising takes, known from a header alone.</summary>
internal static class MemoryNeed
{
    /// <summary>Nodes are numbered with 32 bits, border included.</summary>
    private const double MostPixelsAtOnce = 1e9;

    public static double Bytes(ImageSize size, DenoiseOptions options)
    {
        double pixels = options.Volume ? size.Pixels : size.LargestPage;
        bool color = size.Channels >= 3, coupled = color && options.ColorMode == ColorMode.Coupled;
        bool opponent = !options.NeedsSeparateColors && options.ColorMode is (null or ColorMode.Opponent);
        int levels = 1 << options.Depth ?? (color && opponent ? (4 * size.Levels) - 3 : size.Levels), planes = coupled ? 6 : color ? 4 : 2;
        int edgeWeights = options.EdgeAdaptive || size.Channels % 2 == 0 ? (2 * options.Directions) + 1 : 0;
        double solver = Methods.BytesFor(pixels, options.Directions, levels, options.MethodOptions) * (coupled ? 3 : 1);
        return pixels > MostPixelsAtOnce ? double.PositiveInfinity : size.Bytes + solver + (pixels * sizeof(int) * (planes + edgeWeights + (options.Mask is null ? 0 : 4)));
    }

    /// <returns>The bytes, which the machine has.</returns>
    public static double Require(ImageSize size, DenoiseOptions options)
    {
        double bytes = Bytes(size, options);
        MachineMemory.Require(bytes, options.MethodOptions.Method == TvMethod.Ishikawa ? DepthAdvice(size, options) : "");
        return bytes;
    }

    private static string DepthAdvice(ImageSize size, DenoiseOptions options)
    {
        int depth = 16;
        while (depth > 0 && Bytes(size, options with { Depth = depth }) > MachineMemory.Total)
            depth--;
        return depth > 0 ? $" Ishikawa's graph has a layer for each level; with -Depth {depth} it would fit." : " No -Depth would make Ishikawa's graph fit.";
    }
}
