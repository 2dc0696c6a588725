using TvDenoise.Solver.Exact;
using TvDenoise.Solver.Vectors;
using static TvDenoise.Solver.Tests.Cases;

namespace TvDenoise.Solver.Tests;

public class ExactSolverTests
{
    [Fact]
    public void Tiny_pictures_equal_brute_force() =>
        Tiny.ForAll(600, problem => problem.AssertMinimal(problem.Exactly()));

    [Fact]
    public void Of_several_minimisers_the_smallest_is_returned()
    {
        Problem tie = Unit(new Plane(2, 1, 1, 4, 1, [0, 3]), Fidelity.L1, 1);
        Assert.Equal(10, tie.Minimizers().Count);
        Assert.Equal([0, 0], tie.Exactly());
    }

    [Theory]
    [InlineData(7, false)]
    [InlineData(8, false)]
    [InlineData(9, true)]
    public void Under_L1_a_square_stays_only_when_its_side_exceeds_four_Beta(int side, bool stays)
    {
        Plane square = Draw(40, 40, (x, y) => x >= 15 && x < 15 + side && y >= 15 && y < 15 + side ? 200 : 30);
        int[] result = Unit(square, Fidelity.L1, 2).Exactly();
        Assert.Equal(stays ? square.ToArray() : Enumerable.Repeat(30, 1600), result);
    }

    [Theory]
    [InlineData(4, 30)]
    [InlineData(8, 30)]
    [InlineData(16, 30)]
    [InlineData(8, 1.5)]
    public void Flips_and_transposes_commute_with_solving(int neighbors, double beta)
    {
        Plane Solved(Plane plane) => new Problem(plane, beta < 2 ? Fidelity.L1 : Fidelity.L2, beta,
            Stencil.Flat(neighbors, Weighting.CauchyCrofton)).Solve().Result;
        Func<Plane, Plane>[] moves =
        [
            plane => Draw(plane.Width, plane.Height, (x, y) => plane.Row(y)[plane.Width - 1 - x]),
            plane => Draw(plane.Width, plane.Height, (x, y) => plane.Row(plane.Height - 1 - y)[x]),
            plane => Draw(plane.Height, plane.Width, (x, y) => plane.Row(x)[y]),
        ];
        Plane picture = Noisy(53, 38);
        Assert.All(moves, move => Assert.Equal(move(Solved(picture)).ToArray(), Solved(move(picture)).ToArray()));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(16)]
    public void Every_width_around_the_vector_sizes_agrees_with_the_general_network(int neighbors)
    {
        foreach (int width in Enumerable.Range(1, 36).Concat([63, 64, 65, 66, 67, 127, 128, 129]))
        {
            int strip = width < 34 ? 140 : 2;
            (Fidelity, int, int)[] cases =
                [(Fidelity.L2, 25, 1), (Fidelity.L2, 25, 7), (Fidelity.L2, 90, strip), (Fidelity.L1, 1, 6)];
            foreach (var (fidelity, beta, height) in cases)
            {
                var problem = new Problem(Noisy(width, height, width), fidelity, beta,
                    Stencil.Flat(neighbors, Weighting.CauchyCrofton));
                Assert.Equal(problem.Exactly(TvMethod.DivideAndConquer), problem.Exactly());
            }
        }
    }

    [Theory]
    [InlineData(256, 24, false)]
    [InlineData(766, 60, false)]
    [InlineData(65536, 24, false)]
    [InlineData(256, 1, true)]
    [InlineData(1000, 0.75, true)]
    public void Any_number_of_threads_gives_the_pixels_of_the_general_network(int levels, double beta, bool l1)
    {
        Problem problem = Unit(Noisy(181, 290, 3, levels), l1 ? Fidelity.L1 : Fidelity.L2, beta);
        int[] expected = problem.Exactly(TvMethod.DivideAndConquer);
        foreach (int threads in new[] { 1, 2, 7 })
        {
            Solution solution = problem.Solve(workers: new Workers(threads));
            Assert.False(solution.WasSolvedAgain);
            Assert.Equal(expected, solution.Result.ToArray());
        }
    }

    [Fact]
    public void Without_any_sweeps_the_cut_alone_is_exact_even_when_its_clock_runs_over()
    {
        // Hundreds of thousands of augmentations in one region.
        var random = new Random(1);
        Problem problem = Unit(Draw(900, 700, (_, _) => random.Next(2), 2), Fidelity.L1, 0.55);
        var cuts = new CutProblem(problem);
        var layout = new GridLayout(900, 700, 1, cuts.Directions, lanes: 1);
        using var state = new SolverState(cuts, layout, 0, TwoThreads);
        Stage stage = Stage.AllOf(cuts).Single();
        state.Grid.SetCapacities(cuts, TwoThreads);
        state.Grid.ClearFlows(0, layout.Rows);
        Labeling<SingleLane>.Clear(state, 0, layout.Rows);
        StageStart<SingleLane>.SetToExcess(state, 0, 0, layout.Rows, 0);
        new Cut<SingleLane>(state, TwoThreads).Run(stage);
        Plane result = problem.NewResult();
        var certificate = new Certificate<SingleLane>(state, stage, true, result);
        certificate.Check(0, layout.Rows, 0);
        Assert.True(certificate.Holds);
        Assert.Equal(problem.Exactly(), result.ToArray());
    }

    [Theory]
    [InlineData(1e5)]
    [InlineData(1e9)]
    [InlineData(double.MaxValue)]
    public void A_huge_Beta_on_16_bits_gives_the_mean_or_the_median(double beta)
    {
        Plane plane = Noisy(31, 23, 5, 65536);
        Assert.All(Unit(plane, Fidelity.L2, beta).Exactly(), level =>
            Assert.Equal(Math.Round(plane.Samples.Average()), level));
        Assert.All(Unit(plane, Fidelity.L1, beta).Exactly(), level =>
            Assert.Equal(plane.Samples.Order().ElementAt(plane.Count / 2), level));
    }

    [Fact]
    public void A_Beta_beyond_32_bits_that_leaves_a_step_is_still_exact()
    {
        // Each half of a step moves by Beta / (2 * its length) greys: here 100, which is 25,700 levels.
        Problem problem = Unit(Draw(1000, 1, (x, _) => x < 500 ? 0 : 65535, 65536), Fidelity.L2, 100_000);
        Assert.False(new CutProblem(problem).IsNarrow);
        Assert.Equal([25700, 65535 - 25700], problem.Exactly().Distinct());
    }

    [Fact]
    public void The_measured_energy_is_that_of_the_definition()
    {
        Stencils.ForAll(20, stencil =>
        {
            foreach (var (fidelity, levels) in
                new[] { (Fidelity.L2, 256), (Fidelity.L2, 65536), (Fidelity.L1, 256), (Fidelity.Huber(9), 256) })
            {
                var problem = new Problem(Noisy(41, 7, 1, levels), fidelity, 3, stencil);
                Plane other = Noisy(41, 7, 2, levels);
                Assert.Equal(1, Energy.Of(problem, other, TwoThreads).Total / problem.EnergyOf(other.ToArray()), 1e-12);
            }
        });
    }

    [Fact]
    public void A_cancelled_solve_throws_and_the_next_one_is_right()
    {
        Problem problem = Unit(Noisy(64, 64), Fidelity.L2, 24);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            problem.Solve(workers: new Workers(2, new CancellationToken(true))));
        Assert.Equal(problem.Exactly(TvMethod.DivideAndConquer), problem.Exactly());
    }
}
