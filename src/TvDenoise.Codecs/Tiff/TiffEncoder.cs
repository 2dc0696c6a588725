using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Turns pages into directories and strips or tiles, in the arrangement of their source.</summary>
internal sealed class TiffEncoder(TiffOutput output, int pageCount, WriteContext context)
    : IPageEncoder
{
    /// <summary>The parts that wait for the rest of their plane, by the number of its first.</summary>
    private readonly Dictionary<int, Page?[]> _waiting = [];

    public Action Encode(Page page, int number)
    {
        var origin = PageMetadata.Of(page).Native as TiffOrigin;

        // Pages of one bit become plain faxes, which no reader of stacks or pyramids takes.
        bool keepsItsPlace = !page.IsReduced && origin?.Number == number && origin.File.PageCount == pageCount;
        if (keepsItsPlace && origin!.Image.Colors.Parts > 1)
            return () => Gather(page, origin);

        TiffPlane plane = PackPage([page], number, origin, keepsItsPlace);
        return () => output.Add(plane);
    }

    public void Finish()
    {
        if (_waiting.Count > 0)
            throw new InvalidOperationException("Some channels of a page never came.");
        output.Finish(context.Warn);
    }

    private static bool FitTogether(Page[] parts) =>
        parts.Skip(1).All(part => !part.IsColor && part.Type == parts[0].Type);

    private void Gather(Page page, TiffOrigin origin)
    {
        int firstNumber = origin.Number - origin.Part;
        if (!_waiting.TryGetValue(firstNumber, out Page?[]? arrived))
        {
            arrived = new Page?[origin.Image.Colors.Parts];
            _waiting[firstNumber] = arrived;
        }

        arrived[origin.Part] = page;
        if (Array.Exists(arrived, part => part is null))
            return;

        _waiting.Remove(firstNumber);
        Page[] parts = [.. arrived.OfType<Page>()];
        if (FitTogether(parts))
        {
            output.Add(PackPage(parts, firstNumber, origin, keepsItsPlace: true));
            return;
        }

        context.Warn("Channels that now differ in kind were saved as pages of their own.");
        for (int part = 0; part < parts.Length; part++)
            output.Add(PackPage([parts[part]], firstNumber + part, origin, keepsItsPlace: false));
    }

    private TiffPlane PackPage(Page[] parts, int number, TiffOrigin? origin, bool keepsItsPlace)
    {
        TiffImage? source = origin?.Image;
        int? quality = JpegStorage.QualityFor(source, context);
        var place = new ChainPlace(origin?.File.PageCount == pageCount ? source!.Place!.Value : 0, number);
        TiffPlane plane = Pack(parts, source, place, quality, keepsItsPlace);
        if (!keepsItsPlace)
        {
            if (origin is { Attachments.Count: > 0 })
                context.Warn("The levels of its pyramid, its label and its mask were left out.");
            return plane;
        }

        plane = plane with { Origin = origin };
        if (origin!.Attachments.Count == 0)
            return plane;

        var levels = new LevelMaker(parts, origin.PartsAsRead, context);
        TiffPlane PackAttachment(LoadedAttachment other)
        {
            ChainPlace? own = other.Image.Place is { } directory ? new(directory, number) : null;
            return levels.Remake(other) is { } level
                ? Pack(level, other.Image, own, quality, keepsItsPlace)
                : new TiffPlane(own, other.Image.TagsOfCopy!.Copy(), other.Chunks);
        }

        return plane with { Attached = [.. origin.Attachments.Select(PackAttachment)] };
    }

    private TiffPlane Pack(Page[] parts, TiffImage? source, ChainPlace? place, int? quality, bool keepsItsPlace)
    {
        Page page = parts[0];
        if (quality is not null && JpegStorage.ObstacleIn(page, source) is { } obstacle)
        {
            context.Warn($"JPEG in TIFF cannot hold {obstacle}, so `Quality` was not used and nothing was lost.");
            quality = null;
        }

        var form = new StoredForm(parts, page.IsReduced ? null : source, quality);
        var outputTags = new OutputTags(page, form, context.Warn);
        TiffDirectory tags = source is null
            ? outputTags.FromMetadata()
            : outputTags.FromSource(source, keepsItsPlace);
        form.Describe(tags);

        bool bigEndian = output.SettleByteOrder(tags.BigEndian);
        byte[][] chunks = new ChunkPacker(page, form, bigEndian).Pack(context.Workers);
        return new TiffPlane(place, bigEndian == tags.BigEndian ? tags : tags.Swapped(), chunks);
    }
}
