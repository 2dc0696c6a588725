using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <param name="mostHeld">What its catchment may hold, for all that joins below this node to reach the root.</param>
[method: MethodImpl(Jit.Inline)]
internal readonly struct Member(int node, int mostHeld)
{
    public readonly int Node = node;
    public readonly int MostHeld = mostHeld;
}

/// <summary>The root at one end of a path, and the nodes that have joined it, the nearest first.</summary>
internal struct Catchment
{
    private const int LeastCapacity = 64;

    public Member[] Members;
    public int Count;

    /// <summary>The supply of them all.</summary>
    public int Held;

    /// <summary>The member whose neighbours are being taken in.</summary>
    public int Parent;

    /// <summary>The set of its arcs that are still to be tried.</summary>
    public int Candidates;

    [MethodImpl(Jit.Inline)]
    public void Begin(int root, int supply)
    {
        Members ??= new Member[LeastCapacity];
        Members[0] = new Member(root, CutProblem.Headroom);
        Count = 1;
        Held = supply;
        Parent = -1;
        Candidates = 0;
    }

    [MethodImpl(Jit.Inline)]
    public void Add(Member member, int supply)
    {
        if (Count == Members.Length)
            Array.Resize(ref Members, 2 * Count);
        Members[Count++] = member;
        Held += supply;
    }
}
