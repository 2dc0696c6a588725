using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>The colours that a page's indices stand for.</summary>
/// <param name="Colors">Red, green and blue, each with one entry for every possible index.</param>
/// <param name="Type">Of the entries: 8 or 16 bits.</param>
internal sealed record Palette(ushort[][] Colors, SampleType Type)
{
    /// <summary>Entries this far apart show the course of a table without its detail.</summary>
    private const int CoarseStep = 8;

    private const int FewestColorEntries = 4 * CoarseStep;

    /// <summary>How much of a look-up table's length its coarse course has, at least.</summary>
    private const double LeastStraightness = 0.7;

    /// <summary>Whether the indices are measurements, which the table only tints for display.</summary>
    public bool IsTint { get; init; }

    public int Count => Colors[0].Length;

    public bool IsGrey =>
        Array.TrueForAll(Colors, entries => entries.AsSpan().SequenceEqual(Colors[0]));

    /// <summary>Whether near indices have near colours, so that the indices can be denoised.</summary>
    public bool IsLookUpTable
    {
        get
        {
            int used = CountUsed();
            if (used >= FewestColorEntries)
            {
                bool isStraight = Length(used, CoarseStep) >= LeastStraightness * Length(used, 1);
                return isStraight && (IsTint || !HasJump());
            }

            // Too short to judge its course, unless it is greys in order.
            int span = Math.Abs(Colors[0][Count - 1] - Colors[0][0]);
            return IsGrey && used == Count && Length(used, 1) == Colors.Length * span;
        }
    }

    /// <summary>The type that <see cref="Apply"/> gives to indices of a type.</summary>
    public SampleType TypeFor(SampleType indices) =>
        indices.BitDepth > Type.BitDepth ? SampleType.Unsigned(16) : Type;

    public Palette Reversed() =>
        this with { Colors = [.. Colors.Select(entries => Enumerable.Reverse(entries).ToArray())] };

    /// <summary>The page in the colours of its indices; one channel if they are all grey.</summary>
    /// <remarks>A page that was given more bits has levels that lie between the entries.</remarks>
    public Page Apply(Page page)
    {
        SampleType type = TypeFor(page.Type);
        ushort[] indices = page.Levels(0);
        IEnumerable<ushort[]> tables = Colors
            .Take(IsGrey ? 1 : Colors.Length)
            .Select(entries => Stretch(entries, page.Type.MaxLevel, type));
        return page.ConvertTo(type) with { Colors = SampleRows.Expand(indices, tables), NoData = null };
    }

    private ushort[] Stretch(ushort[] entries, int maxIndex, SampleType type)
    {
        var table = new ushort[maxIndex + 1];
        for (int index = 0; index <= maxIndex; index++)
        {
            double place = (double)index * (Count - 1) / maxIndex;
            int below = (int)place;
            int above = Math.Min(below + 1, Count - 1);
            double value = entries[below] + ((place - below) * (entries[above] - entries[below]));
            table[index] = (ushort)Math.Round(value * type.MaxLevel / Type.MaxLevel);
        }

        return table;
    }

    /// <summary>The two ends do not count: they often mark what is out of range.</summary>
    private bool HasJump() =>
        Enumerable.Range(1, Count - 3).Any(index => Distance(index, index + 1) > Type.MaxLevel / 4);

    /// <summary>Without the run of one colour that fills up the table.</summary>
    private int CountUsed()
    {
        int used = Count;
        while (used > 1 && Distance(used - 2, used - 1) == 0)
            used--;
        return used;
    }

    /// <summary>The length of the way through the colours, in steps of so many entries.</summary>
    private long Length(int used, int step)
    {
        long length = 0;
        for (int index = 0; index < used - 1; index += step)
            length += Distance(index, Math.Min(index + step, used - 1));
        return length;
    }

    private int Distance(int a, int b) => Colors.Sum(entries => Math.Abs(entries[a] - entries[b]));
}
