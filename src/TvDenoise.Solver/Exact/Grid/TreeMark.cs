using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>A node's depth in its tree, and when that was true.</summary>
/// <remarks>It is written when the node joins a tree, so it needs no clearing.</remarks>
[method: MethodImpl(Jit.Inline)]
internal readonly struct TreeMark(int time, int depth)
{
    public readonly ushort Time = (ushort)time;

    // A depth that wraps round only makes for a worse choice of parent.
    public readonly ushort Depth = (ushort)depth;
}
