using System.Runtime.CompilerServices;
using TvDenoise.Solver.Vectors;

namespace TvDenoise.Solver.Exact;

/// <summary>Step 3: one minimum cut per bit, from the top, working only where the leaks are.</summary>
/// <remarks>
/// Threads search bands between walls. Their trees are as valid once the walls are down, so
/// one search then only has to go on from there.
/// </remarks>
internal sealed unsafe class Cut<T>
    where T : unmanaged, IVector<T>
{
    private const int LeastSeedsForThreads = 96;

    /// <summary>Above this many pixels, more bands than threads even out the work.</summary>
    private const int PixelsInLargePicture = 1 << 21;

    private const int BandsPerThread = 4;

    private readonly SolverState _state;
    private readonly Workers _workers;
    private readonly Walls _walls;

    // One for each band.
    private readonly GridMaxFlow[] _searches;
    private readonly NodeQueue[] _bandSeeds;

    /// <summary>One for each thread.</summary>
    private readonly Seeds?[] _found;

    private NodeQueue _wallSeeds;

    public Cut(SolverState state, Workers workers)
    {
        _state = state;
        _workers = workers;
        bool isLarge = workers.Count > 1 && state.Layout.Pixels > PixelsInLargePicture;
        _walls = new Walls(state, workers.Count * (isLarge ? BandsPerThread : 1));
        _bandSeeds = new NodeQueue[_walls.Bands];
        _searches = new GridMaxFlow[_walls.Bands];
        for (int band = 0; band < _searches.Length; band++)
            _searches[band] = new GridMaxFlow(state, workers.Token);
        _found = new Seeds[workers.Count];
    }

    public void Run(Stage stage)
    {
        // A band's last rows have edges into the next band, and must wait for its labels.
        GridLayout layout = _state.Layout;
        layout.ForBands(_workers, (first, end, slot) =>
        {
            Label(stage, first, end);
            CollectLeaks(first, end - layout.Reach, slot);
        });
        layout.ForBands(_workers, (first, end, slot) =>
            CollectLeaks(Math.Max(first, end - layout.Reach), end, slot));
        for (int bit = stage.TopBit; bit >= stage.LowBit; bit--)
            CutBit(stage, bit);
    }

    private Seeds FoundBy(int slot) => _found[slot] ??= new Seeds();

    private void Label(Stage stage, int first, int end)
    {
        // Momentum has been using this memory.
        _state.Layout.Fill(_state.States, first, end, default(ushort));
        if (!stage.IsOneBit)
            Labeling<T>.Clear(_state, first, end);
        Labeling<T>.AddBits(_state, stage, first, end);
    }

    private void CollectLeaks(int first, int end, int slot)
    {
        Seeds seeds = FoundBy(slot);
        for (int row = first; row < end; row++)
            Leaks<T>.Collect(_state, row, seeds);
    }

    private void CutBit(Stage stage, int bit)
    {
        int seeds = 0;
        foreach (Seeds? found in _found)
            seeds += found?[bit].Count ?? 0;
        if (seeds == 0)
            return;
        foreach (GridMaxFlow search in _searches)
            search.Begin(stage, bit);
        if (seeds >= LeastSeedsForThreads && _walls.Bands > 1)
            SearchInBands(bit);
        else
            SearchAsOne(bit);

        // All labels must have moved before any two are compared.
        int bands = seeds >= LeastSeedsForThreads ? _walls.Bands : 1;
        _workers.ForBands(bands, (band, _) => _searches[band].Relabel());
        if (bit > stage.LowBit)
            _workers.ForBands(bands, (band, slot) => _searches[band].FindNewLeaks(FoundBy(slot)));
    }

    private void SearchAsOne(int bit)
    {
        foreach (Seeds found in _found.OfType<Seeds>())
        {
            _searches[0].Search(found[bit].Items);
            found[bit].Clear();
        }
    }

    private void SearchInBands(int bit)
    {
        DealSeeds(bit);
        _walls.Toggle();
        _workers.ForBands(_walls.Bands, (band, _) =>
        {
            _searches[band].Search(_bandSeeds[band].Items);
            _bandSeeds[band].Clear();
            _searches[band].ListTouchedNear(_walls, band, ref _bandSeeds[band]);
        });
        _walls.Toggle();

        GridMaxFlow last = _searches[0];
        last.TakeOver(_searches);
        last.Search(_wallSeeds.Items);
        _wallSeeds.Clear();
        for (int band = 0; band < _walls.Bands; band++)
        {
            last.Search(_bandSeeds[band].Items);
            _bandSeeds[band].Clear();
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void DealSeeds(int bit)
    {
        foreach (Seeds? found in _found)
        {
            while (found is not null && found[bit].TryTake(out int node))
            {
                int band = _walls.BandOf(node);
                _bandSeeds[band].Add(node);
                _wallSeeds.AddIf(_walls.IsNear(node, band), node);
            }
        }
    }
}
