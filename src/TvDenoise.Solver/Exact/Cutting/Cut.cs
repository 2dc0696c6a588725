using System.Runtime.CompilerServices;
using TvDenoise.Solver.Vectors;

namespace TvDenoise.Solver.Exact;

/// <summary>Step 3: one minimum cut per bit, from the top, working only where the leaks are.</summary>
/// <remarks>
/// Pixels whose labels differ above the bit in hand never interact, so such regions go to
/// different threads.
/// </remarks>
internal sealed unsafe class Cut<T>(SolverState state, Workers workers)
    where T : unmanaged, IVector<T>
{
    /// <summary>Regions are dealt into this many shares, and a thread takes a share at a time.</summary>
    private const int Shares = 64;

    private const int LeastSeedsForThreads = 48;

    private readonly GridMaxFlow?[] _searches = new GridMaxFlow[workers.Count];
    private readonly NodeQueue[] _shares = new NodeQueue[Shares];

    public void Run(Stage stage)
    {
        // A band's last rows have edges into the next band, and must wait for its labels.
        GridLayout layout = state.Layout;
        layout.ForBands(workers, (first, end, slot) =>
        {
            Label(stage, first, end);
            CollectLeaks(first, end - layout.Reach, slot);
        });
        layout.ForBands(workers, (first, end, slot) =>
            CollectLeaks(Math.Max(first, end - layout.Reach), end, slot));
        for (int bit = stage.TopBit; bit >= stage.LowBit; bit--)
            CutBit(stage, bit);
    }

    private GridMaxFlow Search(int slot) => _searches[slot] ??= new GridMaxFlow(state, workers.Token);

    private void Label(Stage stage, int first, int end)
    {
        // Momentum has been using this memory.
        state.Layout.Fill(state.States, first, end, default(ushort));
        if (!stage.IsOneBit)
            Labeling<T>.Clear(state, first, end);
        Labeling<T>.AddBits(state, stage, first, end);
    }

    private void CollectLeaks(int first, int end, int slot)
    {
        Seeds seeds = Search(slot).Seeds;
        for (int row = first; row < end; row++)
            Leaks<T>.Collect(state, row, seeds);
    }

    private void CutBit(Stage stage, int bit)
    {
        int seeds = DealSeeds(bit);
        if (seeds == 0)
            return;
        int[] order = LargestSharesFirst();
        if (seeds >= LeastSeedsForThreads)
        {
            workers.For(order.Length, (rank, slot) => CutShare(order[rank], stage, bit, slot));
            return;
        }

        foreach (int share in order)
            CutShare(share, stage, bit, slot: 0);
    }

    private void CutShare(int share, Stage stage, int bit, int slot)
    {
        Search(slot).Run(_shares[share].Items, stage, bit);
        _shares[share].Clear();
    }

    /// <summary>So that no thread starts the largest last. Empty ones are left out.</summary>
    [MethodImpl(Kernel.Hot)]
    private int[] LargestSharesFirst()
    {
        Span<int> order = stackalloc int[Shares];
        int count = 0;
        for (int share = 0; share < Shares; share++)
        {
            int size = _shares[share].Count;
            if (size == 0)
                continue;
            int place = count++;
            for (; place > 0 && _shares[order[place - 1]].Count < size; place--)
                order[place] = order[place - 1];
            order[place] = share;
        }

        return order.Slice(0, count).ToArray();
    }

    [MethodImpl(Kernel.Hot)]
    private int DealSeeds(int bit)
    {
        int dealt = 0;
        int levels = state.Problem.Levels;
        foreach (GridMaxFlow? search in _searches)
        {
            while (search is not null && search.Seeds[bit].TryTake(out int node))
            {
                // A seed may since have moved to a region whose middle is beyond the last level.
                int region = state.Labels[node] >> (bit + 1);
                int middle = ((2 * region) + 1) << bit;
                if (middle >= levels)
                    continue;
                _shares[region & (Shares - 1)].Add(node);
                dealt++;
            }
        }

        return dealt;
    }
}
