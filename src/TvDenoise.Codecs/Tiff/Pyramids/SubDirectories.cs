using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Attaches to pages the directories that hang below them (SubIFDs), where OME keeps its levels.</summary>
internal sealed class SubDirectories(TiffParser parser)
{
    /// <summary>Null for a list that could not be read.</summary>
    private readonly Dictionary<TiffDirectory, List<TiffDirectory>?> _lists = [];

    public IEnumerable<TiffDirectory> All => _lists.Values.SelectMany(list => list ?? []);

    public void Parse(TiffDirectory parent)
    {
        if (parent.Has(Tag.SubDirectories))
            _lists[parent] = UnlessFaulty(() => parser.Below(parent));
    }

    /// <summary>A page whose own pixels are sound is read even if these are not.</summary>
    public void AttachTo(TiffImage page, Func<TiffDirectory, TiffImage> read)
    {
        if (!_lists.TryGetValue(page.Layout.Tags, out List<TiffDirectory>? list))
            return;
        List<TiffImage>? images = UnlessFaulty(() => list?.ConvertAll(tags => read(tags)));
        if (images is not null && images.TrueForAll(image => image.CanBeCopied))
            page.Attachments.AddRange(images.Select(PyramidPlan.OfSubDirectory));
    }

    private static List<T>? UnlessFaulty<T>(Func<List<T>?> read)
    {
        try
        {
            return read();
        }
        catch (TvException error) when (error.Id is TvErrorId.CorruptImage or TvErrorId.UnsupportedFormat)
        {
            return null;
        }
    }
}
