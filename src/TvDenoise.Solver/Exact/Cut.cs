using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>Step 3: closes every leak with one minimum cut per bit, from the top, working only where the leaks are.</summary>
/// <remarks>Pixels whose labels differ above the bit in hand never interact, so such regions go to different threads.</remarks>
internal sealed unsafe class Cut(FlowGrid grid, Workers workers)
{
    private const int Shares = 64;
    private const int LeastSeedsForThreads = 48;

    private readonly GridMaxFlow?[] _searches = new GridMaxFlow[workers.Count];
    private readonly NodeQueue[] _shares = new NodeQueue[Shares];

    public void Run(Stage stage)
    {
        int width = grid.Observed.Width, bands = Math.Clamp(grid.Observed.Count / 32768, 1, Math.Min(grid.Rows, 8 * workers.Count));
        workers.ForRows(grid.Rows, width, (first, end) =>
        {
            for (int row = first; row < end; row++)
                Heights.Label(grid, stage, row);
        });
        workers.For(bands, (band, slot) =>
        {
            for (int row = (int)((long)grid.Rows * band / bands); row < (long)grid.Rows * (band + 1) / bands; row++)
                Leaks.Collect(grid, row, Search(slot).Seeds);
        });

        for (int bit = stage.TopBit; bit >= stage.LowBit; bit--)
            CutBit(stage, bit);
    }

    private GridMaxFlow Search(int slot) => _searches[slot] ??= new GridMaxFlow(grid, workers.Token);

    private void CutBit(Stage stage, int bit)
    {
        int seeds = DealSeeds(bit);
        if (seeds == 0)
            return;

        // The largest first, so that no thread starts it last.
        int[] order = new int[Shares], sizes = new int[Shares];
        for (int share = 0; share < Shares; share++)
            (order[share], sizes[share]) = (share, -_shares[share].Count);
        Array.Sort(sizes, order);
        if (seeds >= LeastSeedsForThreads)
        {
            workers.For(Shares, Solve);
            return;
        }

        for (int rank = 0; rank < Shares; rank++)
            Solve(rank, 0);

        void Solve(int rank, int slot)
        {
            ref NodeQueue share = ref _shares[order[rank]];
            if (share.Count > 0)
                Search(slot).Run(share.Items, stage, bit);
            share.Clear();
        }
    }

    [MethodImpl(Jit.Hot)]
    private int DealSeeds(int bit)
    {
        int dealt = 0, levels = grid.Problem.Levels;
        foreach (GridMaxFlow? search in _searches)
        {
            while (search is not null && search.Seeds[bit].TryTake(out int node))
            {
                // A seed filed earlier may since have moved to a region whose middle lies beyond the last level.
                int region = grid.Labels[node] >> (bit + 1);
                if (((2 * region) + 1) << bit >= levels)
                    continue;
                _shares[region & (Shares - 1)].Add(node);
                dealt++;
            }
        }

        return dealt;
    }
}
