using System.Runtime.CompilerServices;
using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>
/// Takes texture back from a noisy page. Its minimiser is the pilot that says which frequencies of
/// each place are picture. docs/choosing.md gives the method in words.
/// </summary>
internal sealed class TextureRestorer
{
    /// <summary>What was removed by more than this many sigmas was an impulse, and stays out.</summary>
    private const double ImpulseSigmas = 4;

    private readonly QuantizedPage _noisy;
    private readonly QuantizedPage _minimiser;
    private readonly Settings _settings;
    private readonly Workers _workers;
    private readonly int _width;
    private readonly int _height;
    private readonly int _white;
    private readonly FloatPlane _input;
    private FloatPlane _pilot;
    private FloatPlane _filtered;

    private TextureRestorer(
        QuantizedPage noisy, Page result, Settings settings, PlaneBuffers buffers, Workers workers)
    {
        _noisy = noisy;
        _minimiser = new QuantizedPage(result);
        _settings = settings;
        _workers = workers;
        _width = result.Width;
        _height = result.Height;
        _white = result.Type.MaxLevel;
        _input = new FloatPlane(_width, _height, buffers.ForObservation(0));
        _pilot = new FloatPlane(_width, _height, buffers.ForObservation(1));
        _filtered = new FloatPlane(_width, _height, buffers.ForObservation(2));
    }

    private bool MayHaveImpulses =>
        _settings.Model!.Impulses is not null
        || _settings.Fidelity is not (FidelityKind.L2 or FidelityKind.Poisson);

    /// <returns>The very same <paramref name="result"/> when there is no grain, or nothing was removed.</returns>
    public static Page Restore(QuantizedPage noisy, Page result, Settings settings, Workers workers)
    {
        if (settings.Model is not { Sigma: > 0 } model || settings is { Beta: 0, ChromaBeta: 0 })
            return result;
        using var buffers = new PlaneBuffers(result.PixelCount);
        var restorer = new TextureRestorer(noisy, result, settings, buffers, workers);
        var volume = new PageVolume([noisy], model.ColorMode);
        var planes = new Plane[volume.Axes.Length];
        for (int plane = 0; plane < planes.Length; plane++)
        {
            ColorAxis axis = volume.Axes[plane];
            Grain grain = model.Grains[axis].Times(Statistics.Square(settings.Strength));
            planes[plane] = restorer.Restore(axis, grain, buffers.ForResult(plane));
        }

        return volume.Merge(planes, workers)[0];
    }

    private Plane Restore(ColorAxis axis, Grain grain, int[] levels)
    {
        double step = axis.Step(_white);
        double sigma = Math.Sqrt(grain.Variance) / step;
        double mostRemoved = MayHaveImpulses ? ImpulseSigmas * sigma : double.MaxValue;
        _workers.ForRows(_height, _width, (first, end) => Split(axis, mostRemoved, first, end));

        var cells = new CellGrid(_width, _height);
        var variances = new VarianceGrid(cells, _minimiser, grain.Map, 1 / (step * step), _workers);

        // The ground of a faint picture has been rounded in the minimiser, and must get its light back.
        NoiseModel model = _settings.Model!;
        PaperMap? paper = axis.IsChroma || model.IsFaint
            ? null
            : new PaperMap(cells, _pilot, variances, grain.Spectrum[NoiseSpectrum.Coarsest], _workers);

        // An axis that was not smoothed is whole already.
        bool wasSmoothed = (axis.IsChroma ? _settings.ChromaBeta : _settings.Beta) > 0;
        double Blur() => new BlurChoice(_input, variances, grain.Spectrum).Width;
        foreach (TileFilter filter in wasSmoothed ? FilterPlan.For(grain, axis, model.IsCompressed, Blur) : [])
            Filter(filter, variances);

        float carry = model.IsFaint && !axis.IsChroma ? _pilot.CarryToKeep(_input.Sum()) : 0.5f;
        _workers.ForRows(_height, _width, (first, end) => Round(axis, paper, carry, levels, first, end));
        return new Plane(_width, _height, 1, (axis.Span * _white) + 1, step, levels);
    }

    /// <summary>
    /// The pilot is the minimiser. The input is that, and as much of what was removed as is
    /// believed.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Split(ColorAxis axis, double mostRemoved, int first, int end)
    {
        var noisy = new int[_width];
        var smooth = new int[_width];
        for (int y = first; y < end; y++)
        {
            axis.Apply(_noisy.Colors, _white, y * _width, noisy);
            axis.Apply(_minimiser.Colors, _white, y * _width, smooth);
            Span<float> input = _input.Row(y);
            Span<float> pilot = _pilot.Row(y);
            for (int x = 0; x < input.Length; x++)
            {
                float removed = noisy[x] - smooth[x];
                pilot[x] = smooth[x];
                input[x] = pilot[x] + (Math.Abs(removed) > mostRemoved ? 0 : Trust((y * _width) + x) * removed);
            }
        }
    }

    private void Filter(TileFilter filter, VarianceGrid variances)
    {
        var tiles = new FilterTile?[_workers.Count];
        int across = (_width + FilterTile.CoreWidth - 1) / FilterTile.CoreWidth;
        int down = (_height + FilterTile.CoreHeight - 1) / FilterTile.CoreHeight;
        _workers.For(across * down, (number, slot) =>
        {
            FilterTile tile = tiles[slot] ??= new FilterTile(filter.Margin);
            tile.Load(_input, _pilot, number % across, number / across);
            filter.Apply(tile, variances);
            tile.StoreCore(_filtered, filter.PilotShare);
        });
        (_pilot, _filtered) = (_filtered, _pilot);
    }

    /// <summary>Masked pixels and paper have no texture, and stay as the minimiser has them.</summary>
    [MethodImpl(Jit.Hot)]
    private void Round(ColorAxis axis, PaperMap? paper, float carry, int[] levels, int first, int end)
    {
        int highest = axis.Span * _white;
        for (int y = first; y < end; y++)
        {
            Span<int> row = levels.AsSpan(y * _width, _width);
            axis.Apply(_minimiser.Colors, _white, y * _width, row);
            Span<float> restored = _pilot.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                float share = Trust((y * _width) + x) * (1 - (paper?.At(x, y, row[x]) ?? 0));
                float level = row[x] + (share * (restored[x] - row[x]));
                row[x] = Math.Clamp((int)(level + carry), 0, highest);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private float Trust(int pixel) => _noisy.Hidden?[pixel] == true ? 0 : _noisy.Mask?[pixel] ?? 1;
}
