using System.Runtime.CompilerServices;

namespace TvDenoise.Solver;

/// <summary>The data term of a result, row by row.</summary>
internal sealed class DataCosts
{
    /// <summary>A table pays where each entry serves this many pixels.</summary>
    private const int LeastPixelsPerEntry = 4;

    private const int MostEntries = 1 << 20;

    private readonly Problem _problem;
    private readonly Plane _result;

    /// <summary>By observed value and then by level.</summary>
    private readonly double[]? _table;

    public DataCosts(Problem problem, Plane result)
    {
        _problem = problem;
        _result = result;
        long entries = (long)problem.Observed.Levels * result.Levels;
        if (!IsSummedInLevels && entries <= Math.Min(MostEntries, result.Count / LeastPixelsPerEntry))
            _table = Tabulate();
    }

    private bool IsSummedInLevels =>
        _problem is { DataWeights: null, Fidelity.CurvedWithin: not null } && _result.Step == _problem.Observed.Step;

    [MethodImpl(Kernel.Hot)]
    public double OfRow(int row)
    {
        ReadOnlySpan<int> u = _result.Row(row);
        ReadOnlySpan<int> v = _problem.Observed.Row(row);
        if (IsSummedInLevels)
            return SumInLevels(u, v);

        float[]? weights = _problem.DataWeights;
        int levels = _result.Levels;
        double sum = 0;
        for (int x = 0; x < u.Length; x++)
        {
            double weight = weights is null ? 1 : weights[(row * u.Length) + x];
            if (weight > 0)
                sum += weight * (_table is null ? Cost(u[x], v[x]) : _table[(v[x] * levels) + u[x]]);
        }

        return sum;
    }

    private double SumInLevels(ReadOnlySpan<int> u, ReadOnlySpan<int> v)
    {
        double step = _result.Step;
        if (_problem.Fidelity == Fidelity.L1)
            return RowSums.OfDistances(u, v) * step;
        return RowSums.OfHuber(u, v, _problem.Fidelity.CurvedWithin!.Value / step) * step * step;
    }

    [MethodImpl(Kernel.Hot)]
    private double[] Tabulate()
    {
        int levels = _result.Levels;
        var table = new double[_problem.Observed.Levels * levels];
        for (int entry = 0; entry < table.Length; entry++)
            table[entry] = Cost(entry % levels, entry / levels);
        return table;
    }

    [MethodImpl(Jit.Inline)]
    private double Cost(int level, int observed) =>
        _problem.Fidelity.Cost(level * _result.Step, observed * _problem.Observed.Step);
}
