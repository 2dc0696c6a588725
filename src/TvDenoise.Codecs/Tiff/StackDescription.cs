using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Reads from the first page's description which pages are slices, channels and times: ImageJ's, OME's or tifffile's.</summary>
internal sealed class StackDescription(TiffDirectory first)
{
    private static readonly StackLayout Unclear = new([], null);

    private readonly string _text = Encoding.UTF8.GetString(first.Data(Tag.Description) ?? []).TrimEnd('\0');

    public bool IsImageJ => _text.StartsWith("ImageJ=", StringComparison.Ordinal);

    /// <summary>ImageJ writes a stack over 4 GB with one directory, and only this count tells of the rest.</summary>
    public double ImageJPages => IsImageJ ? Math.Floor(ImageJ("images") ?? 1) : 1;

    /// <returns>Null when the description says nothing of stacks.</returns>
    public StackLayout? Layout(int pages) =>
        pages == 1 ? null
        : IsImageJ ? FromImageJ(pages)
        : _text.IndexOf("<OME", StringComparison.Ordinal) is >= 0 || _text.IndexOf(":OME ", StringComparison.Ordinal) is >= 0 ? FromOme(pages)
        : _text.StartsWith("{\"shape\"", StringComparison.Ordinal) ? FromShape(pages)
        : null;

    private static double? Parse(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value > 0 && double.IsFinite(value) ? value : null;

    /// <summary>Planes count through the slices every <paramref name="stride"/> planes; those that agree in all else are one volume.</summary>
    private static (long Volume, long Slice) Place(long plane, long stride, long slices) => (plane - (plane / stride % slices * stride), plane / stride % slices);

    private static StackLayout Group(int pages, Func<int, (long Volume, long Slice)> place, double? spacing) => new(
        [.. Enumerable.Range(0, pages).GroupBy(page => place(page).Volume).Select(volume => volume.OrderBy(page => place(page).Slice).ToArray())],
        spacing is > 1e-6 and < 1e6 ? spacing : null);

    private static double InMicrons(XElement pixels, string name) => (Parse((string?)pixels.Attribute(name)) ?? double.NaN)
        * ((string?)pixels.Attribute(name + "Unit") switch { null or "µm" or "um" => 1, "nm" => 1e-3, "mm" => 1e3, "cm" => 1e4, "m" => 1e6, _ => double.NaN });

    private static IEnumerable<XElement> Named(IEnumerable<XElement> elements, string name) => elements.Where(element => element.Name.LocalName == name);

    private double? ImageJ(string key) =>
        Parse(Array.Find(_text.Split('\n'), line => line.StartsWith(key + "=", StringComparison.Ordinal))?.Substring(key.Length + 1));

    private StackLayout FromImageJ(int pages)
    {
        double channels = ImageJ("channels") ?? 1, frames = ImageJ("frames") ?? 1, slices = ImageJ("slices") ?? (pages / channels / frames);
        return channels * slices * frames == pages && (channels % 1) + (slices % 1) == 0
            ? Group(pages, page => Place(page, (long)channels, (long)slices), ImageJ("spacing") * first.Ratio(Tag.XResolution))
            : Unclear;
    }

    private StackLayout? FromShape(int pages)
    {
        double[] shape = [.. Regex.Match(_text, @"\[([^\]]*)\]").Groups[1].Value.Split(',').Select(size => Parse(size) ?? 1)];
        string axes = Regex.Match(_text, "\"axes\": *\"([A-Z]*)\"").Groups[1].Value;
        int leading = 0, depth = axes.IndexOf('Z');
        for (double planes = 1; leading < shape.Length && planes < pages; leading++)
            planes *= shape[leading];
        if (depth < 0 || depth >= leading)
            return axes.Take(leading).Any(axis => axis is 'T' or 'C') ? Group(pages, page => (page, 0), null) : shape.Take(leading).Count(size => size > 1) > 1 ? Unclear : null;
        double stride = shape.Take(leading).Skip(depth + 1).Aggregate(1.0, (product, size) => product * size);
        return stride >= 1 && shape[depth] >= 1 ? Group(pages, page => Place(page, (long)stride, (long)shape[depth]), null) : Unclear;
    }

    private StackLayout FromOme(int pages)
    {
        try
        {
            using var reader = XmlReader.Create(new StringReader(_text), new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit });
            XElement root = XElement.Load(reader);
            var places = new Dictionary<long, (long, long)>();
            XElement[] images = [.. Named(root.Descendants(), "Pixels")];
            for (int image = 0; image < images.Length; image++)
                PlaceOme(images[image], (string?)root.Attribute("UUID"), (long)image << 40, pages, places);
            return places.Count == 0 ? Unclear : Group(pages, page => places.TryGetValue(page, out var place) ? place : (-1 - page, 0), InMicrons(images[0], "PhysicalSizeZ") / InMicrons(images[0], "PhysicalSizeX"));
        }
        catch (Exception error) when (error is XmlException or FormatException or ArithmeticException)
        {
            return Unclear;
        }
    }

    private static void PlaceOme(XElement pixels, string? thisFile, long image, int pages, Dictionary<long, (long, long)> places)
    {
        // The colours of an RGB page count as channels, but share a plane.
        long together = (long?)Named(pixels.Elements(), "Channel").FirstOrDefault()?.Attribute("SamplesPerPixel") ?? 1;
        long SizeOf(char axis) => Math.Max(1, ((long?)pixels.Attribute($"Size{axis}") ?? 1) / (axis == 'C' ? together : 1));
        string order = ((string?)pixels.Attribute("DimensionOrder") ?? "XYZCT").TrimStart('X', 'Y');
        long StrideOf(char axis) => order.TakeWhile(other => other != axis).Aggregate(1L, (product, other) => checked(product * SizeOf(other)));
        foreach (XElement run in Named(pixels.Elements(), "TiffData"))
        {
            if (Named(run.Elements(), "UUID").FirstOrDefault() is { } file && thisFile is not null && file.Value.Trim() != thisFile)
                continue;
            long page = (long?)run.Attribute("IFD") ?? 0, count = (long?)run.Attribute("PlaneCount") ?? (run.Attribute("IFD") is null ? pages : 1);
            long plane = order.Sum(axis => ((long?)run.Attribute($"First{axis}") ?? 0) * StrideOf(axis));
            for (long index = 0; index < Math.Min(count, pages); index++)
            {
                var (volume, slice) = Place(plane + index, StrideOf('Z'), SizeOf('Z'));
                places[page + index] = (image + volume, slice);
            }
        }
    }
}
