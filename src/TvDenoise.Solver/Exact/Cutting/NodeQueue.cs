using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>A queue of nodes, small enough to be inlined into the kernels.</summary>
internal struct NodeQueue
{
    private const int LeastCapacity = 64;

    private int[]? _items;
    private int _head;
    private int _tail;

    public readonly int Count => _tail - _head;

    public readonly ReadOnlySpan<int> Items => new(_items, _head, Count);

    [MethodImpl(Jit.Inline)]
    public void Add(int node) => AddIf(true, node);

    /// <summary>Does not branch on the condition.</summary>
    [MethodImpl(Jit.Inline)]
    public void AddIf(bool condition, int node)
    {
        if (_items is null || _tail == _items.Length)
            MakeRoom();
        _items![_tail] = node;
        _tail += condition ? 1 : 0;
    }

    [MethodImpl(Jit.Inline)]
    public bool TryTake(out int node)
    {
        if (_head == _tail)
        {
            Clear();
            node = 0;
            return false;
        }

        node = _items![_head++];
        return true;
    }

    [MethodImpl(Jit.Inline)]
    public void Clear() => _head = _tail = 0;

    private void MakeRoom()
    {
        ReadOnlySpan<int> waiting = Items;
        bool isMostlyTaken = _head > waiting.Length;
        if (!isMostlyTaken)
            _items = new int[Math.Max(LeastCapacity, 2 * waiting.Length)];
        waiting.CopyTo(_items);
        _head = 0;
        _tail = waiting.Length;
    }
}
