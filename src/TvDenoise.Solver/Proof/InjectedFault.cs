using System.Collections.Concurrent;
using TvDenoise.Solver.MaxFlow;

namespace TvDenoise.Solver;

/// <summary>For tests: spoils a label or a flow just before the proof, to see the fault surface.</summary>
/// <remarks>It strikes planes of one size, so tests that run at once do not meet.</remarks>
internal sealed class InjectedFault : IDisposable
{
    private static readonly ConcurrentDictionary<(int, int), InjectedFault> Armed = new();

    private readonly (int, int) _size;
    private readonly bool _everySolve;

    private InjectedFault((int, int) size, bool everySolve)
    {
        _size = size;
        _everySolve = everySolve;
    }

    public int Pixel { get; set; }

    /// <summary>The bits to flip. Without them, the label jumps to the far end of the levels.</summary>
    public int? FlippedBits { get; set; }

    /// <summary>The fast solver is struck when it has cut down to this bit.</summary>
    public int AfterBit { get; set; }

    /// <summary>Spoils each maximum flow that a proof rests on, in place of a label.</summary>
    public Action<Network>? SpoilFlow { get; set; }

    /// <param name="everySolve">Whether to spoil the second solve as well as the first.</param>
    public static InjectedFault On(int width, int height, bool everySolve = false)
    {
        var fault = new InjectedFault((width, height), everySolve);
        Armed[fault._size] = fault;
        return fault;
    }

    public static InjectedFault? For(Plane plane, bool isSecondSolve)
    {
        Armed.TryGetValue((plane.Width, plane.Height), out InjectedFault? fault);
        return isSecondSolve && fault is { _everySolve: false } ? null : fault;
    }

    public void Spoil(ref int label, int levels)
    {
        if (SpoilFlow is not null)
            return;
        int farEnd = label < levels / 2 ? levels - 1 : 0;
        label = (label ^ FlippedBits) ?? farEnd;
    }

    public void Dispose() => Armed.TryRemove(_size, out _);
}
