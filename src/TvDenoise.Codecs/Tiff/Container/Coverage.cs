namespace TvDenoise.Codecs.Tiff;

/// <summary>A stretch of a file.</summary>
internal readonly record struct Extent(long Start, long Length)
{
    public long End => Start + Length;
}

/// <summary>Which bytes of a file are accounted for.</summary>
internal sealed class Coverage(long fileLength)
{
    private readonly List<Extent> _extents = [];

    public IEnumerable<long> Starts => _extents.Select(extent => extent.Start);

    public void Add(long start, long length)
    {
        // Strips mostly follow each other, and then make one extent.
        if (_extents is [.., var last] && last.End == start)
            _extents[^1] = last with { Length = last.Length + length };
        else
            _extents.Add(new Extent(start, length));
    }

    /// <summary>What is not accounted for, in the order of the file.</summary>
    public List<Extent> Gaps()
    {
        var gaps = new List<Extent>();
        long reached = 0;
        foreach (Extent extent in _extents.OrderBy(extent => extent.Start).Append(new(fileLength, 0)))
        {
            if (extent.Start > reached)
                gaps.Add(new Extent(reached, extent.Start - reached));
            reached = Math.Max(reached, extent.End);
        }

        return gaps;
    }
}
