namespace TvDenoise.Codecs.Tiff;

/// <summary>The parts of a TIFF file that no directory, value or page accounts for.</summary>
internal sealed class UnreadData(FileBytes file, Coverage coverage)
{
    /// <summary>Writers leave gaps smaller than this between values, on every page.</summary>
    private const int LeastGap = 512;

    /// <summary>However small the pages are, fewer bytes than this are padding.</summary>
    private const int LeastPage = 128;

    private const int PieceLength = 1 << 16;

    private readonly List<Extent> _gaps = coverage.Gaps();

    /// <returns>The bytes that were not read, or 0 if they are less than a page's worth.</returns>
    public long Beyond(double pageBytes)
    {
        double worth = Math.Max(pageBytes, LeastPage);
        List<Extent> large = _gaps.FindAll(gap => gap.Length >= Math.Min(worth, LeastGap));
        if (large.Sum(gap => gap.Length) < worth)
            return 0;
        long bytes = large.Where(gap => !IsBlank(gap)).Sum(gap => gap.Length);
        return bytes >= worth ? bytes : 0;
    }

    /// <summary>Whether a number, taken as an offset, leads to data that was not read.</summary>
    public bool IsAt(long offset)
    {
        const int LeastBlock = 8;
        var byStart = Comparer<Extent>.Create((a, b) => a.Start.CompareTo(b.Start));
        int found = _gaps.BinarySearch(new Extent(offset, 0), byStart);
        int before = found >= 0 ? found : ~found - 1;
        bool isInGap = before >= 0 && offset <= _gaps[before].End - LeastBlock;
        return isInGap && !IsBlank(new Extent(offset, LeastBlock));
    }

    /// <summary>Zeros are room that a writer set aside and did not use.</summary>
    private bool IsBlank(Extent extent)
    {
        for (long at = extent.Start; at < extent.End; at += PieceLength)
        {
            byte[] piece = file.Read(at, Math.Min(PieceLength, extent.End - at));
            if (Array.Exists(piece, value => value != 0))
                return false;
        }

        return true;
    }
}
