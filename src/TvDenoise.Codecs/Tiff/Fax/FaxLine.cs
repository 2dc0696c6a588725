using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs.Tiff;

/// <summary>A line of a fax as its changing elements: where the colour changes, from white on.</summary>
/// <param name="mostChanges">A bound on their number.</param>
internal sealed class FaxLine(int width, int mostChanges)
{
    /// <summary>The width stands this many times after the last change, to end every search.</summary>
    private const int Sentinels = 3;

    private readonly int[] _changes = new int[mostChanges + Sentinels];

    public int Count { get; private set; }

    /// <summary>After the last change: 0 for white and 1 for black.</summary>
    public int Color => Count & 1;

    public int this[int index] => _changes[index];

    public void Clear() => Count = 0;

    /// <summary>A run of no length takes back the change before it.</summary>
    [MethodImpl(Jit.Inline)]
    public void Add(int place)
    {
        if (Count > 0 && _changes[Count - 1] == place)
            Count--;
        else
            _changes[Count++] = place;
    }

    public void End() => _changes.AsSpan(Count, Sentinels).Fill(width);

    /// <summary>The index of T.4's b1: the first change right of a0, and away from its colour.</summary>
    /// <param name="passed">How many changes are known to lie at a0 or left of it.</param>
    [MethodImpl(Jit.Inline)]
    public int FindChangeFrom(int color, int a0, ref int passed)
    {
        while (_changes[passed] <= a0)
            passed++;
        return passed + ((passed ^ color) & 1);
    }

    /// <summary>Takes the changes of a row of bits, in which 1 is black.</summary>
    [MethodImpl(Jit.Hot)]
    public void ReadFrom(ReadOnlySpan<byte> row)
    {
        Clear();
        int before = 0;
        for (int at = 0; at < row.Length; at++)
        {
            int changed = (row[at] ^ (((before << 8) | row[at]) >> 1)) & 0xFF;
            before = row[at];
            while (changed != 0)
            {
                int bit = Bits.Highest(changed);
                changed ^= 1 << bit;
                int place = (8 * at) + 7 - bit;
                if (place < width)
                    Add(place);
            }
        }

        End();
    }

    /// <summary>Sets the black bits of a row that is clear.</summary>
    [MethodImpl(Jit.Hot)]
    public void WriteTo(Span<byte> row)
    {
        for (int index = 0; index < Count && _changes[index] < width; index += 2)
        {
            int first = _changes[index];
            int last = _changes[index + 1] - 1;
            int mask = 0xFF >> (first & 7);
            for (int at = first >> 3; at < last >> 3; at++)
            {
                row[at] |= (byte)mask;
                mask = 0xFF;
            }

            row[last >> 3] |= (byte)(mask & (0xFF80 >> (last & 7)));
        }
    }
}
