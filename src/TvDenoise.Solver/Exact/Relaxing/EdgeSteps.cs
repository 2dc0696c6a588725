using System.Runtime.CompilerServices;
using TvDenoise.Solver.Vectors;
using static TvDenoise.Solver.Vectors.Simd;

namespace TvDenoise.Solver.Exact;

/// <summary>What a pass does to an edge. As a type argument, each kind gets code of its own.</summary>
/// <remarks>Push is not itself generic, because before .NET 9 that stops its caller being inlined.</remarks>
internal unsafe interface IEdgeStep<T>
    where T : unmanaged, IVector<T>
{
    /// <summary>The flow that the step would add, if the edge had no limit.</summary>
    /// <param name="drop">The near end's height less the far end's.</param>
    /// <param name="near">Where the near end's height lies.</param>
    T Push(T drop, T flow, int* flows, int* near, int* far);
}

/// <summary>Over-relaxed Gauss-Seidel on Chambolle's dual: moves (1 - 2^-damping) of the drop.</summary>
internal readonly unsafe struct Overshoot<T>(int damping) : IEdgeStep<T>
    where T : unmanaged, IVector<T>
{
    [MethodImpl(Jit.Inline)]
    public T Push(T drop, T flow, int* flows, int* near, int* far) =>
        drop.Subtract(drop.Halve(damping));
}

/// <summary>Averages the two ends, and lets an odd unit cross whichever way it is going.</summary>
internal readonly unsafe struct Average<T> : IEdgeStep<T>
    where T : unmanaged, IVector<T>
{
    [MethodImpl(Jit.Inline)]
    public T Push(T drop, T flow, int* flows, int* near, int* far) =>
        drop.Subtract(drop.Scale(0.5f));
}

/// <summary>Nesterov's step: each flow goes on by a share of its change since the last one.</summary>
/// <remarks>
/// Over-relaxation alone cannot level a large region quickly, because full edges scatter its
/// waves. They do not scatter this. A share of 0 starts from rest.
/// </remarks>
/// <param name="toEarlier">From a flow to where its earlier value is kept.</param>
internal readonly unsafe struct Momentum<T>(float share, nint toEarlier) : IEdgeStep<T>
    where T : unmanaged, IVector<T>
{
    [MethodImpl(Jit.Inline)]
    public T Push(T drop, T flow, int* flows, int* near, int* far)
    {
        T change = flow.Subtract(Load<T>(flows + toEarlier));
        Store(flows + toEarlier, flow);
        return change.Scale(share);
    }
}

/// <summary>Another step, except that the edges which earlier stages have cut stay full.</summary>
/// <param name="toLabel">From a node's height to its label.</param>
internal readonly unsafe struct WithinRegions<T, TStep>(TStep step, nint toLabel) : IEdgeStep<T>
    where T : unmanaged, IVector<T>
    where TStep : struct, IEdgeStep<T>
{
    [MethodImpl(Jit.Inline)]
    public T Push(T drop, T flow, int* flows, int* near, int* far)
    {
        T joined = Load<T>(near + toLabel).IsEqualTo(Load<T>(far + toLabel));
        return step.Push(drop, flow, flows, near, far).And(joined);
    }
}
