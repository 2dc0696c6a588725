using CsCheck;
using TvDenoise.Solver.Exact;
using TvDenoise.Solver.Vectors;
using static TvDenoise.Solver.Tests.Cases;

namespace TvDenoise.Solver.Tests;

/// <summary>What the fast solver does only to save time must change no pixel.</summary>
public class ShortcutTests
{
    private static readonly Gen<(Fidelity Fidelity, double Beta)> Energies = Gen.OneOf(
        (Fidelity.L2, 0), (Fidelity.L2, 30), (Fidelity.L2, 400), (Fidelity.L1, 0.5), (Fidelity.L1, 6),
        (Fidelity.Huber(0.3), 5), (Fidelity.Huber(8), 150), (Fidelity.Huber(500), 60), (Fidelity.Poisson, 0.4));

    /// <summary>Large enough for several tiles, and many calm enough for a coarse start.</summary>
    private static readonly Gen<Problem> Middling =
        from width in Gen.Int[28, 135]
        from height in Gen.Int[1, 36]
        from depth in Gen.OneOf(1, 1, 1, 2, 3)
        from levels in Gen.OneOf(2, 256, 766, 65536)
        from dimming in Gen.OneOf(1, 9)
        from energy in Energies
        from flat in Stencils
        from variant in Gen.Int[0, 5]
        let samples = Noisy(width, height * depth, width, Math.Max(3, levels))
            .Samples.Select(level => Math.Min(level / dimming, levels - 1))
        let plane = new Plane(width, height, depth, levels, 255.0 / (levels - 1), [.. samples])
        let stencil = depth > 1 ? Stencil.Volume(Weighting.CauchyCrofton, 1.5) : flat
        select Vary(new Problem(plane, energy.Fidelity, energy.Beta, stencil), variant);

    [Fact]
    public void Every_width_of_vector_gives_the_same_proved_pixels() => Middling.ForAll(40, problem =>
    {
        var cuts = new CutProblem(problem);
        int[] expected = SolveWith<SingleLane>(cuts);
        Assert.Equal(expected, SolveWith<NativeVector>(cuts));
        if (WideVector.IsSupported)
            Assert.Equal(expected, SolveWith<WideVector>(cuts));
        Assert.True(NetworkProof.Holds(cuts, problem.NewResult(expected), default));
    });

    [Fact]
    public void Started_from_coarser_grids_it_still_finds_the_smallest_minimiser() => Energies.ForAll(12, energy =>
    {
        Plane noise = Noisy(67, 35);
        Problem problem = Unit(noise.With([.. noise.Samples.Select(level => level / 6)]), energy.Fidelity, energy.Beta);
        Assert.Equal(problem.Exactly(TvMethod.DivideAndConquer), problem.Exactly());
    });

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    public void A_wide_flat_region_takes_fewer_sweeps_than_it_is_wide(int neighbors)
    {
        Plane disc = Draw(512, 512, (x, y) => Math.Pow(x - 250, 2) + Math.Pow(y - 250, 2) < 150 * 150 ? 150 : 50);
        Solution solution =
            new Problem(disc, Fidelity.L2, 300, Stencil.Flat(neighbors, Weighting.CauchyCrofton)).Solve();
        Assert.False(solution.WasSolvedAgain);
        Assert.InRange(solution.Iterations, 1, 500);
    }

    [Fact]
    public void Walls_between_the_threads_of_the_cut_change_no_pixel() => Middling.ForAll(12, small =>
    {
        // Many bands and many leaks: a tall picture of strong noise.
        Plane shape = small.Observed;
        int[] samples = Noisy(48, 260, shape.Width, Math.Max(4, shape.Levels)).Samples;
        int depth = shape.Depth > 1 ? 26 : 1;
        var tall = new Plane(48, 260 / depth, depth, Math.Max(4, shape.Levels), shape.Step, samples);
        var problem = new Problem(tall, small.Fidelity, small.Beta, small.Stencil);
        Solution inBands = problem.Solve(workers: new Workers(8));
        Assert.False(inBands.WasSolvedAgain);
        Assert.Equal(problem.Solve(workers: new Workers(1)).Result.ToArray(), inBands.Result.ToArray());
    });

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    public void A_volume_swept_in_slabs_by_several_threads_is_the_same(int threads)
    {
        const int Height = 300;
        int[] samples = Noisy(40, Height * 5).Samples;
        var volume = new Plane(40, Height, 5, 256, 1, samples);
        var problem = new Problem(volume, Fidelity.L2, 40, Stencil.Volume(Weighting.Unit, 1));
        Solution solution = problem.Solve(workers: new Workers(threads));
        Assert.False(solution.WasSolvedAgain);
        Assert.Equal(problem.Exactly(TvMethod.DivideAndConquer), solution.Result.ToArray());
    }

    /// <summary>Regions so wide, and levels so fine, that the cut has long paths to fill.</summary>
    [Fact]
    public void Gathering_for_long_paths_keeps_every_height_among_its_levels() =>
        Gen.Int[1, 1000].Select(Stencils).ForAll(10, pair =>
        {
            var problem = new Problem(Noisy(150, 110, pair.Item1, 65536), Fidelity.L2, 400, pair.Item2);
            Assert.True(NetworkProof.Holds(new CutProblem(problem), problem.NewResult(problem.Exactly()), default));
        });

    [Fact]
    public void Threads_sweep_each_edge_once_so_they_count_the_same_sweeps_every_time()
    {
        Problem problem = Unit(Noisy(200, 700), Fidelity.L2, 80);
        int[] counts = [.. Enumerable.Range(0, 4).Select(_ => problem.Solve(workers: new Workers(3)).Iterations)];
        Assert.Single(counts.Distinct());
    }

    [Theory]
    [InlineData(256, 10, 15)]
    [InlineData(766, 12.5, 12)]
    [InlineData(65536, 0.15, 0.15)]
    [InlineData(65536, 3, 40)]
    public void The_table_by_difference_holds_the_slope_of_every_value(int levels, double threshold, double beta)
    {
        var problem = new CutProblem(Unit(Noisy(60, 60, 1, levels), Fidelity.Huber(threshold), beta));
        SlopeTable table = SlopeTable.For(problem);
        Assert.Equal(-1, table.Pitch);
        var random = new Random(1);
        for (int trial = 0; trial < 100_000; trial++)
        {
            int observed = random.Next(levels);
            int level = Math.Clamp(observed + random.Next(2 * table.Least, 2 * table.Most), 1, levels - 1);
            int entry = Math.Clamp(level - observed, table.Least, table.Most) - table.Least;
            Assert.Equal(problem.Slope(level, observed, 1), table.Entries[entry]);
        }
    }

    private static Problem Vary(Problem problem, int variant)
    {
        var random = new Random(variant);
        float[] Weights() => [.. Enumerable.Range(0, problem.Observed.Count).Select(_ => random.Next(5) / 4f)];
        return variant switch
        {
            0 => problem with { DataWeights = Weights() },
            1 => problem with { EdgeWeights = [.. problem.Stencil.Directions.Select(_ => Weights())] },
            2 => problem with { Levels = 64 },
            _ => problem,
        };
    }

    private static int[] SolveWith<T>(CutProblem problem)
        where T : unmanaged, IVector<T>
    {
        Solution solution = ExactSolver<T>.Solve(problem, problem.Source.NewResult(), TwoThreads, null);
        Assert.True(solution.IsExact);
        return solution.Result.ToArray();
    }
}
