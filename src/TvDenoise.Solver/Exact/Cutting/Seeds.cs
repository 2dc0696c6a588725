using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>The high ends of one thread's leaks, by the bit whose cut must close them.</summary>
internal sealed class Seeds
{
    private const int LabelBits = 31;

    private readonly NodeQueue[] _byBit = new NodeQueue[LabelBits];

    public ref NodeQueue this[int bit] => ref _byBit[bit];

    /// <param name="differingBits">The exclusive or of the labels at the leak's two ends.</param>
    [MethodImpl(Jit.Inline)]
    public void Add(int node, int differingBits) => _byBit[Bits.Highest(differingBits)].Add(node);
}
