using TvDenoise.Solver.Iterative;
using static TvDenoise.Solver.Tests.Cases;

namespace TvDenoise.Solver.Tests;

public class IterativeMethodTests
{
    // 16 bits, so that rounding hides nothing.
    private static readonly Plane Picture = Noisy(45, 31, 1, 65536);

    [Theory]
    [InlineData(TvMethod.FixedPoint, 4)]
    [InlineData(TvMethod.ProjectedGradient, 4)]
    [InlineData(TvMethod.ProjectedGradient, 8)]
    [InlineData(TvMethod.AcceleratedGradient, 4)]
    [InlineData(TvMethod.AcceleratedGradient, 16)]
    public void The_error_bound_covers_the_true_error_and_falls_below_the_tolerance(TvMethod method, int neighbors)
    {
        var problem = new Problem(Picture, Fidelity.L2, 30, Stencil.Flat(neighbors, Weighting.CauchyCrofton));
        int[] truth = problem.Exactly();
        foreach (double tolerance in new[] { 8, 2, 0.4 })
        {
            Solution solution = problem.Solve(new MethodOptions(method) { Tolerance = tolerance });
            Assert.False(solution.IsExact || solution.RanOutOfIterations);
            Assert.InRange(solution.ErrorBound.Value, Rms(truth, solution.Result.ToArray()), tolerance);
        }
    }

    [Fact]
    public void The_isotropic_schemes_meet_at_a_picture_that_no_small_change_improves()
    {
        Problem problem = Unit(Picture, Fidelity.L2, 30);
        Plane Run(TvMethod method) => problem.Solve(
            new MethodOptions(method) { Isotropic = true, Tolerance = 0.05, MaxIterations = 20000 }).Result;
        Plane best = Run(TvMethod.AcceleratedGradient);
        Assert.InRange(Rms(best.ToArray(), Run(TvMethod.FixedPoint).ToArray()), 0, 0.1);
        Assert.InRange(Rms(best.ToArray(), Run(TvMethod.ProjectedGradient).ToArray()), 0, 0.1);
        double least = Energy.OfIsotropic([problem], [best], TwoThreads).Total;
        for (int pixel = 0; pixel < best.Count; pixel += 7)
        {
            int[] changed = best.ToArray();
            changed[pixel] += pixel % 2 == 0 ? 257 : -257;
            Assert.True(Energy.OfIsotropic([problem], [best.With(changed)], TwoThreads).Total > least);
        }
    }

    [Fact]
    public void Three_equal_planes_coupled_are_one_plane_at_Beta_over_root_three()
    {
        var options = new MethodOptions(TvMethod.AcceleratedGradient) { Isotropic = true, Tolerance = 0.05 };
        Problem problem = Unit(Picture, Fidelity.L2, 30);
        Solution[] coupled = DualMethod.Solve([problem, problem, problem],
            [problem.NewResult(), problem.NewResult(), problem.NewResult()], options, TwoThreads);
        int[] alone = (problem with { Beta = 30 / Math.Sqrt(3) }).Solve(options).Result.ToArray();
        Assert.All(coupled, solution => Assert.InRange(Rms(alone, solution.Result.ToArray()), 0, 0.05));
    }

    [Fact]
    public void Momentum_needs_fewer_steps_and_threads_change_nothing()
    {
        Problem problem = Unit(Noisy(300, 400), Fidelity.L2, 30);
        var options = new MethodOptions(TvMethod.AcceleratedGradient) { Isotropic = true };
        Solution one = problem.Solve(options, new Workers(1));
        Assert.Equal(one.Result.ToArray(), problem.Solve(options, new Workers(3)).Result.ToArray());
        Assert.True(one.Iterations < problem.Solve(options with { Method = TvMethod.ProjectedGradient }).Iterations);
    }

    [Theory]
    [InlineData(TvMethod.FixedPoint)]
    [InlineData(TvMethod.GradientDescent)]
    public void Running_out_of_iterations_is_reported(TvMethod method)
    {
        Solution solution = Unit(Picture, Fidelity.L2, 30).Solve(new MethodOptions(method) { MaxIterations = 3 });
        Assert.True(solution.RanOutOfIterations);
        Assert.Equal(3, solution.Iterations);
    }

    [Fact]
    public void Gradient_descent_comes_close_but_leaves_more_levels_and_more_energy()
    {
        Problem problem = Unit(Picture, Fidelity.L2, 30);
        int[] exact = problem.Exactly();
        var options = new MethodOptions(TvMethod.GradientDescent) { Tolerance = 0.05 };
        int[] descent = problem.Solve(options).Result.ToArray();
        Assert.InRange(Rms(exact, descent), 0, 1.5);
        Assert.True(problem.EnergyOf(descent) > problem.EnergyOf(exact));
        Assert.True(descent.Distinct().Count() > 2 * exact.Distinct().Count());
    }

    [Theory]
    [InlineData(TvMethod.Exact)]
    [InlineData(TvMethod.FixedPoint)]
    [InlineData(TvMethod.AcceleratedGradient)]
    public void Native_memory_is_returned_whether_a_solve_ends_or_is_cancelled(TvMethod method)
    {
        Problem problem = Unit(Noisy(300, 200), Fidelity.L2, 30);
        var options = new MethodOptions(method);
        problem.Solve(options);
        Assert.Equal(0, Workspace.RentedOnThread);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            problem.Solve(options, new Workers(2, new CancellationToken(true))));
        Assert.Equal(0, Workspace.RentedOnThread);
    }

    [Fact]
    public void Native_memory_is_returned_when_a_dual_solve_is_stopped_halfway()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(30));
        var endless = new MethodOptions(TvMethod.FixedPoint) { Tolerance = 0, MaxIterations = int.MaxValue };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Unit(Picture, Fidelity.L2, 30).Solve(endless, new Workers(2, stop.Token)));
        Assert.Equal(0, Workspace.RentedOnThread);
    }

    private static double Rms(int[] a, int[] b) =>
        Math.Sqrt(a.Zip(b, (x, y) => Math.Pow((x - y) / 257.0, 2)).Average());
}
