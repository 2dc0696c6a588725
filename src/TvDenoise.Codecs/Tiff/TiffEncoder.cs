using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Turns pages into directories and strips, in the arrangement of their source.</summary>
internal sealed class TiffEncoder(TiffOutput output, int pageCount, WriteContext context)
    : IPageEncoder
{
    /// <summary>The parts that wait for the rest of their plane, by the number of its first.</summary>
    private readonly Dictionary<int, Page?[]> _waiting = [];

    public Action Encode(Page page, int number)
    {
        var origin = PageMetadata.Of(page).Native as TiffOrigin;
        bool keepsItsPlace = origin?.Number == number && origin.File.PageCount == pageCount;
        if (keepsItsPlace && origin!.Image.Colors.Parts > 1)
            return () => Gather(page, origin);

        TiffPlane plane = Pack([page], number, origin, keepsItsPlace);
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
            output.Add(Pack(parts, firstNumber, origin, keepsItsPlace: true));
            return;
        }

        context.Warn("Channels that now differ in kind were saved as pages of their own.");
        for (int part = 0; part < parts.Length; part++)
            output.Add(Pack([parts[part]], firstNumber + part, origin, keepsItsPlace: false));
    }

    private TiffPlane Pack(Page[] parts, int number, TiffOrigin? origin, bool keepsItsPlace)
    {
        Page page = parts[0];
        var form = new StoredForm(parts, origin?.Image);
        var outputTags = new OutputTags(page, form, context.Warn);
        TiffDirectory tags = origin is null
            ? outputTags.FromMetadata()
            : outputTags.FromSource(origin.Image, keepsItsPlace);
        form.Describe(tags);

        bool bigEndian = output.SettleByteOrder(tags.BigEndian);
        byte[][] strips = new TiffStrips(page, form, bigEndian).Pack(context.Workers);
        if (bigEndian != tags.BigEndian)
            tags = tags.Swapped();
        return new TiffPlane(number, tags, strips, keepsItsPlace ? origin : null);
    }
}
