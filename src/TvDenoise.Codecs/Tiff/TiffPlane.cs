namespace TvDenoise.Codecs.Tiff;

/// <summary>A directory's tags and its packed strips or tiles.</summary>
/// <param name="Place">Orders the chain of directories. Null for one that hangs below its page.</param>
internal sealed record TiffPlane(ChainPlace? Place, TiffDirectory Tags, byte[][] Chunks)
{
    /// <summary>Null unless the output has the pages that the source had.</summary>
    public TiffOrigin? Origin { get; init; }

    /// <summary>Its levels, label and mask.</summary>
    public IReadOnlyList<TiffPlane> Attached { get; init; } = [];

    public long[] Lengths => Array.ConvertAll(Chunks, chunk => chunk.LongLength);
}

/// <param name="Directory">The place that it had in the source, if the output has the source's pages.</param>
/// <param name="Page">The number of its first page.</param>
internal readonly record struct ChainPlace(int Directory, int Page);

/// <summary>A directory whose strips or tiles have their places in the file.</summary>
internal sealed record PlacedDirectory(
    ChainPlace? Place, TiffDirectory Tags, long[] Offsets, long[] Lengths, PlacedDirectory[] Below)
{
    /// <returns>Those of a page and its attachments that stand in the chain.</returns>
    public static PlacedDirectory[] Of(TiffPlane page, Func<TiffPlane, long[]> offsetsOf)
    {
        PlacedDirectory Placed(TiffPlane plane) =>
            new(plane.Place, plane.Tags, offsetsOf(plane), plane.Lengths, []);
        PlacedDirectory own = Placed(page);
        ILookup<bool, PlacedDirectory> isBelow = page.Attached.Select(Placed).ToLookup(other => other.Place is null);
        return [own with { Below = [.. isBelow[true]] }, .. isBelow[false]];
    }

    public static IEnumerable<TiffDirectory> Chain(IEnumerable<PlacedDirectory> directories, TiffForm form) =>
        from directory in directories
        orderby directory.Place?.Directory, directory.Place?.Page
        select directory.In(form);

    private TiffDirectory In(TiffForm form)
    {
        bool isTiled = Tags.Has(Tag.TileWidth);
        long[] offsets = [.. Offsets.Select((offset, chunk) => Lengths[chunk] > 0 ? offset : 0)];
        Tags.Set(isTiled ? Tag.TileOffsets : Tag.StripOffsets, form.OffsetType, offsets);
        Tags.Set(isTiled ? Tag.TileLengths : Tag.StripLengths, TiffEntry.Long, Lengths);
        if (Below.Length > 0)
            Tags.Entries[Tag.SubDirectories] = new(TiffEntry.Long, []) { Children = [.. Chain(Below, form)] };
        return Tags;
    }
}
