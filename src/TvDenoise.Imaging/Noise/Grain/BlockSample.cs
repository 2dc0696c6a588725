using System.Runtime.CompilerServices;
using static TvDenoise.Imaging.NoiseSpectrum;

namespace TvDenoise.Imaging;

/// <summary>Blocks of 16 x 16 pixels from all over some pages, without their impulses.</summary>
internal sealed class BlockSample
{
    /// <summary>The blocks of a small picture overlap, so that its few calm places are found.</summary>
    private const int LeastStride = Side / 2;

    private const int FewestBlocks = 1000;
    private const int MostBlocks = 2500;

    /// <summary>Hidden pixels repeat their neighbours, so more of them would hide the noise.</summary>
    private const double MostHiddenShare = 0.1;

    /// <summary>
    /// An 8-bit picture is shown as it is, however dull. A deeper one is stretched to its range.
    /// </summary>
    private const int LeastLevelsShown = 255;

    private readonly Dictionary<ColorAxis, BlockSpectrum[]> _spectra = [];
    private readonly Site[] _sites;

    /// <param name="pages">Of one sample type.</param>
    public BlockSample(IReadOnlyList<QuantizedPage> pages, ImpulseNoise? impulses, Workers workers)
    {
        Workers = workers;
        double pixels = pages.Sum(page => (double)page.Page.PixelCount);
        double wanted = Math.Clamp(pixels / (Side * Side), FewestBlocks, MostBlocks);
        double stride = Math.Max(LeastStride, Math.Sqrt(pixels / wanted));
        Patch[] blocks = [.. pages.SelectMany((page, number) => Scatter(page, number, stride))];
        _sites = new Site[blocks.Length];
        workers.ForRows(blocks.Length, Side * Side, (first, end) =>
        {
            for (int index = first; index < end; index++)
            {
                blocks[index] = blocks[index].Without(impulses);
                _sites[index] = blocks[index].SiteOf(0, 0, Side);
            }
        });
        Blocks = blocks;

        Level = Page.White / pages[0].Page.Type.MaxLevel;
        double range = _sites.Length == 0 ? 0 : _sites.Max(BrightnessOf) - _sites.Min(BrightnessOf);
        Shade = Math.Min(1, Math.Max(range, LeastLevelsShown * Level) / Page.White);

        static double BrightnessOf(Site site) => site.Brightness;
    }

    public Workers Workers { get; }

    public IReadOnlyList<Patch> Blocks { get; }

    public IReadOnlyList<Site> Sites => _sites;

    /// <summary>One level of the file, where white is 255.</summary>
    public double Level { get; }

    /// <summary>One of the 255 shades that the picture would be shown in, where white is 255.</summary>
    public double Shade { get; }

    public double MeanBrightness => _sites.Length == 0 ? 0 : _sites.Average(site => site.Brightness);

    /// <summary>The calmer half of the blocks that are not constant, and those that are.</summary>
    public Patch[] CalmerHalf(ColorAxis axis)
    {
        BlockSpectrum[] spectra = Spectra(axis);
        double median = Statistics.Median(from block in spectra where block.Variance > 0 select block.Variance);
        return [.. Blocks.Where((_, index) => spectra[index].Variance <= median)];
    }

    /// <summary>In the order of <see cref="Blocks"/>.</summary>
    public BlockSpectrum[] Spectra(ColorAxis axis)
    {
        if (_spectra.TryGetValue(axis, out BlockSpectrum[]? known))
            return known;
        var spectra = new BlockSpectrum[Blocks.Count];
        Workers.ForRows(spectra.Length, Side * Side, (first, end) =>
        {
            for (int index = first; index < end; index++)
                spectra[index] = new BlockSpectrum(Blocks[index], _sites[index], axis);
        });
        return _spectra[axis] = spectra;
    }

    /// <summary>
    /// One block at random in each cell of a grid, so that none keeps step with lines of print or
    /// JPEG's blocks.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static List<Patch> Scatter(QuantizedPage page, int seed, double stride)
    {
        var blocks = new List<Patch>();
        int lefts = page.Page.Width - Side + 1;
        int tops = page.Page.Height - Side + 1;
        if (lefts < 1 || tops < 1)
            return blocks;

        var random = new SplitMix(seed);
        int columns = (int)Math.Ceiling(lefts / stride);
        int rows = (int)Math.Ceiling(tops / stride);
        for (int cell = 0; cell < columns * rows; cell++)
        {
            int left = (int)(((cell % columns) + random.Next()) * lefts / columns);
            int top = (int)(((cell / columns) + random.Next()) * tops / rows);
            var block = new Patch(page, Math.Min(left, lefts - 1), Math.Min(top, tops - 1), Side, Side);
            if (HiddenShare(block) <= MostHiddenShare)
                blocks.Add(block);
        }

        return blocks;
    }

    private static double HiddenShare(Patch block)
    {
        if (block.Source.Hidden is not { } hidden)
            return 0;
        int count = 0;
        for (int y = block.Top; y < block.Top + Side; y++)
        {
            foreach (bool isHidden in hidden.AsSpan((y * block.Source.Page.Width) + block.Left, Side))
                count += isHidden ? 1 : 0;
        }

        return (double)count / block.Count;
    }
}
