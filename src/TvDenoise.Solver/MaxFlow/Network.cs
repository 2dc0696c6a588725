namespace TvDenoise.Solver.MaxFlow;

/// <summary>A general flow network.</summary>
/// <remarks>
/// The source and the sink are implicit: a node's excess is its link to one or the other.
/// Arcs come in pairs, so the reverse of arc a is a ^ 1.
/// </remarks>
internal sealed class Network(int mostNodes, int mostEdges)
{
    public const int None = -1;
    public const long Unlimited = 1L << 61;

    private const int BytesPerNode = 72;
    private const int BytesPerEdge = 40;
    private const int LongestArray = int.MaxValue - 64;

    private readonly long[] _supplied = new long[mostNodes];
    private readonly long[] _forwardCapacity = new long[mostEdges];
    private int _arcCount;

    public int NodeCount { get; private set; }

    /// <summary>What a node can still draw from the source or, if negative, send to the sink.</summary>
    public long[] Excess { get; } = new long[mostNodes];

    public int[] FirstArc { get; } = new int[mostNodes];

    public int[] NextArc { get; } = new int[2 * mostEdges];

    public int[] Head { get; } = new int[2 * mostEdges];

    public long[] Residual { get; } = new long[2 * mostEdges];

    /// <summary>The memory of a network together with any one algorithm's own.</summary>
    /// <returns>Infinity when the arcs cannot be numbered.</returns>
    public static double BytesFor(double nodes, double edges) =>
        2 * edges >= LongestArray
            ? double.PositiveInfinity
            : (nodes * BytesPerNode) + (edges * BytesPerEdge);

    public void Reset(int nodeCount)
    {
        NodeCount = nodeCount;
        _arcCount = 0;
        FirstArc.AsSpan(0, nodeCount).Fill(None);
        Array.Clear(Excess, 0, nodeCount);
        Array.Clear(_supplied, 0, nodeCount);
    }

    public void Supply(int node, long amount)
    {
        Excess[node] += amount;
        _supplied[node] += amount;
    }

    public void Connect(int from, int to, long capacity, long reverseCapacity)
    {
        _forwardCapacity[_arcCount / 2] = capacity;
        AddArc(from, to, capacity);
        AddArc(to, from, reverseCapacity);
    }

    /// <summary>Sends flow along an arc. The excesses are the caller's to settle.</summary>
    public void Push(int arc, long amount)
    {
        Residual[arc] -= amount;
        Residual[arc ^ 1] += amount;
    }

    /// <summary>Marks all that the remaining excess can reach.</summary>
    /// <remarks>After a maximum flow, that is the smallest source side of a minimum cut.</remarks>
    /// <param name="reached">Nodes already marked stay so, and are not searched again.</param>
    /// <param name="found">Receives the newly marked nodes.</param>
    /// <returns>Whether the flow is maximal, which it is when no deficit was reached.</returns>
    public bool MarkSourceSide(bool[] reached, List<int> found)
    {
        found.Clear();
        for (int node = 0; node < NodeCount; node++)
        {
            if (Excess[node] > 0)
                Reach(node);
        }

        bool maximal = true;
        for (int next = 0; next < found.Count; next++)
        {
            maximal &= Excess[found[next]] >= 0;
            for (int arc = FirstArc[found[next]]; arc != None; arc = NextArc[arc])
            {
                if (Residual[arc] > 0)
                    Reach(Head[arc]);
            }
        }

        return maximal;

        void Reach(int node)
        {
            if (!reached[node])
                found.Add(node);
            reached[node] = true;
        }
    }

    /// <summary>Whether no arc is overfull and every excess is what the flows leave.</summary>
    public bool IsFeasible()
    {
        for (int node = 0; node < NodeCount; node++)
        {
            long excess = _supplied[node];
            for (int arc = FirstArc[node]; arc != None; arc = NextArc[arc])
            {
                long flow = _forwardCapacity[arc / 2] - Residual[arc & ~1];
                excess += (arc & 1) == 0 ? -flow : flow;
                if (Residual[arc] < 0)
                    return false;
            }

            if (excess != Excess[node])
                return false;
        }

        return true;
    }

    private void AddArc(int from, int to, long capacity)
    {
        Head[_arcCount] = to;
        Residual[_arcCount] = capacity;
        NextArc[_arcCount] = FirstArc[from];
        FirstArc[from] = _arcCount++;
    }
}
