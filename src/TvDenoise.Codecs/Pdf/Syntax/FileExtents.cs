namespace TvDenoise.Codecs.Pdf;

/// <summary>Reads and searches parts of a file.</summary>
internal static class FileExtents
{
    private const int SearchWindow = 1 << 13;

    public static byte[] Read(this FileBytes file, Extent extent) => file.Read(extent.Start, extent.Length);

    public static long? IndexOf(this FileBytes file, ReadOnlySpan<byte> word, Extent within)
    {
        // The windows overlap, so that no word is split.
        for (long at = within.Start; at < within.End; at += SearchWindow - word.Length)
        {
            int index = file.Read(at, Math.Min(SearchWindow, within.End - at)).AsSpan().IndexOf(word);
            if (index >= 0)
                return at + index;
        }

        return null;
    }
}
