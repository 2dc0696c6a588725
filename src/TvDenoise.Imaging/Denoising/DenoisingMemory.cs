using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>Works out the memory that denoising takes, and refuses what the machine cannot hold.</summary>
internal static class DenoisingMemory
{
    /// <summary>Nodes are numbered with 32 bits, border included.</summary>
    private const double MostPixelsAtOnce = 1e9;

    /// <summary>The weights, the distances that cover holes, and the two planes that fill them.</summary>
    private const int PlanesForMask = 4;

    /// <summary>Two planes more than the solve leaves behind, and one more page.</summary>
    private const int BytesToRestorePixel = 14;

    public static MemoryNeed Require(IPageSource source, DenoiseOptions options, bool keepsResult)
    {
        MemoryNeed need = MemoryNeed.ToStream(source);
        if (keepsResult)
            need = need.KeepingAll(source);
        ImageSize solved = source.Size with { Pixels = source.Size.LargestPage };
        if (options.Volume)
        {
            solved = LargestVolume(source);
            MemoryNeed.RequireRoom(source, solved, " That is one volume, which is held at once.");
            need = need with { Pages = 1 };
        }

        need = need with { PerPage = BytesToSolve(solved, options) };
        bool hasLayers = options.MethodOptions.Method == TvMethod.Ishikawa;
        MachineMemory.Require(need.BytesWith(1), hasLayers ? DepthAdvice(solved, options) : "");
        return need;
    }

    private static ImageSize LargestVolume(IPageSource source)
    {
        // Only TIFF has more than one volume in a file, and other formats decode when they open.
        if (!source.IsPageWise)
            return source.Size;
        PageSet pages = source.Open(new Workers(1));
        return pages.Volumes()
            .Select(volume => ImageSize.Of(volume.Select(number => pages.Infos[number])))
            .OrderByDescending(size => size.Pixels)
            .First();
    }

    private static double BytesToSolve(ImageSize size, DenoiseOptions options)
    {
        if (size.Pixels > MostPixelsAtOnce)
            return double.PositiveInfinity;
        bool isColor = size.Channels >= 3;
        int colors = isColor ? 3 : 1;
        int solvedTogether = options.ColorMode == ColorMode.Coupled ? colors : 1;
        double beta = Math.Max(options.Beta ?? 0, options.ChromaBeta ?? 0);
        double solver = Methods.BytesFor(
            size.Pixels, options.Directions, Levels(size, options), options.MethodOptions, beta);
        int planes = solvedTogether + colors + PlanesOfWeights(size, options);
        double restorer = options.RestoreTexture ? size.LargestPage * BytesToRestorePixel : 0;
        double planeBytes = size.Pixels * sizeof(int) * planes;
        return size.Bytes + planeBytes + (solvedTogether * solver) + restorer;
    }

    private static int Levels(ImageSize size, DenoiseOptions options)
    {
        if (options.Depth is { } depth)
            return 1 << depth;
        bool isOpponent = size.Channels >= 3
            && !options.NeedsSeparateColors
            && options.ColorMode is null or ColorMode.Opponent;
        int span = isOpponent ? ColorAxis.Opponent.Max(axis => axis.Span) : 1;
        return (span * (size.Levels - 1)) + 1;
    }

    private static int PlanesOfWeights(ImageSize size, DenoiseOptions options)
    {
        bool hasAlpha = size.Channels % 2 == 0;
        int forEdges = options.EdgeAdaptive || hasAlpha ? (2 * options.Directions) + 1 : 0;
        return forEdges + (options.Mask is null ? 0 : PlanesForMask);
    }

    private static string DepthAdvice(ImageSize size, DenoiseOptions options)
    {
        for (int depth = OptionRules.GreatestDepth; depth > 0; depth--)
        {
            if (BytesToSolve(size, options with { Depth = depth }) <= MachineMemory.Total)
                return $" Ishikawa's graph has a layer for each level; with `Depth` {depth} it would fit.";
        }

        return " No `Depth` would make Ishikawa's graph fit.";
    }
}
