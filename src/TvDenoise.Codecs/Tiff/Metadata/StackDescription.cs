using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Where a page stands in a stack. Pages of one volume differ in their slice alone.</summary>
internal readonly record struct StackPlace(long Volume, long Slice, long Channel);

/// <summary>An axis along which the planes count on once in every so many.</summary>
internal readonly record struct StackAxis(long Stride, long Size)
{
    public static StackAxis None => new(1, 1);

    public static StackPlace Place(long plane, StackAxis depth, StackAxis channels)
    {
        long slice = depth.IndexOf(plane);
        return new StackPlace(plane - (slice * depth.Stride), slice, channels.IndexOf(plane));
    }

    private long IndexOf(long plane) => plane / Stride % Size;
}

/// <summary>Reads from the first page's tags which pages are slices, channels and times.</summary>
/// <param name="directories">For each page, the number of its directory.</param>
internal sealed class StackDescription(TiffDirectory first, int[] directories)
{
    private const double MostSpacing = 1e6;

    /// <summary>For a file that has more axes than depth, and does not say which is which.</summary>
    public static StackLayout Unclear { get; } = new([], null);

    public static StackLayout Group(int pages, Func<int, StackPlace> placeOf, double? spacing)
    {
        StackPlace[] places = [.. Enumerable.Range(0, pages).Select(placeOf)];
        IEnumerable<int[]> volumes = Enumerable.Range(0, pages)
            .GroupBy(page => places[page].Volume)
            .Select(volume => volume.OrderBy(page => places[page].Slice).ToArray());
        bool isSane = spacing is > 1 / MostSpacing and < MostSpacing;
        return new StackLayout([.. volumes], isSane ? spacing : null)
        {
            Channels = [.. places.Select(place => (int)Math.Clamp(place.Channel, 0, pages - 1))],
        };
    }

    /// <summary>The layout when each plane is read as several pages, one for each signal.</summary>
    public static StackLayout Split(StackLayout? layout, int planes, int parts)
    {
        layout ??= new StackLayout([[.. Enumerable.Range(0, planes)]], null);
        IEnumerable<int[]> volumes =
            from volume in layout.Volumes
            from part in Enumerable.Range(0, parts)
            select Array.ConvertAll(volume, plane => (plane * parts) + part);
        IEnumerable<int> channels = Enumerable.Range(0, planes * parts)
            .Select(page => (layout.ChannelOf(page / parts) * parts) + (page % parts));
        return new StackLayout([.. volumes], layout.Spacing) { Channels = [.. channels] };
    }

    /// <returns>Null when the tags say nothing of stacks.</returns>
    public StackLayout? Layout()
    {
        int pages = directories.Length;
        if (pages == 1)
            return null;
        if (MetaMorph.PlaneCount(first) == pages)
            return Group(pages, page => new StackPlace(0, page, 0), null);

        // Of two descriptions, the first that is clear counts.
        StackLayout[] layouts =
            [.. Description.Of(first).Select(text => From(text, pages)).OfType<StackLayout>()];
        return Array.Find(layouts, layout => layout.Volumes.Count > 0) ?? layouts.FirstOrDefault();
    }

    private static StackLayout? FromShape(Description description, int pages)
    {
        // The leading axes count through the pages, and at least two more are inside each.
        double[] shape = description.Shape;
        int leading = 0;
        double planes = 1;
        for (; leading < shape.Length - 2 && planes < pages; leading++)
            planes *= shape[leading];
        if (planes == 1)
            return null;
        if (planes > int.MaxValue || shape.Any(size => size % 1 != 0))
            return Unclear;

        string axes = string.Concat(description.Axes.Take(leading));
        StackAxis AxisOf(char name)
        {
            int index = axes.IndexOf(name);
            if (index < 0)
                return StackAxis.None;
            IEnumerable<double> fasterAxes = shape.Take(leading).Skip(index + 1);
            double stride = fasterAxes.Aggregate(1.0, (product, size) => product * size);
            return new StackAxis((long)stride, (long)shape[index]);
        }

        StackAxis depth = AxisOf('Z');
        StackAxis channels = AxisOf('C');
        if (axes.Any(axis => axis is 'Z' or 'T' or 'C'))
            return Group(pages, page => StackAxis.Place(page, depth, channels), null);
        if (shape.Take(leading).Count(size => size > 1) > 1)
            return Unclear;
        return planes == pages ? Group(pages, page => new StackPlace(0, page, 0), null) : null;
    }

    private StackLayout? From(Description description, int pages) => description switch
    {
        { IsImageJ: true } => FromImageJ(description, pages),
        { IsOme: true } => OmeStack.Layout(description.Text, directories),
        { IsShape: true } => FromShape(description, pages),
        _ => null,
    };

    private StackLayout FromImageJ(Description description, int pages)
    {
        double channels = description.ImageJNumber("channels") ?? 1;
        double frames = description.ImageJNumber("frames") ?? 1;
        double slices = description.ImageJNumber("slices") ?? (pages / channels / frames);
        bool areWhole = channels % 1 == 0 && slices % 1 == 0 && frames % 1 == 0;
        if (!areWhole || channels * slices * frames != pages)
            return Unclear;

        var depthAxis = new StackAxis(Stride: (long)channels, Size: (long)slices);
        var channelAxis = new StackAxis(Stride: 1, Size: (long)channels);
        double? spacing = description.ImageJNumber("spacing") * first.Ratio(Tag.XResolution);
        return Group(pages, page => StackAxis.Place(page, depthAxis, channelAxis), spacing);
    }
}
