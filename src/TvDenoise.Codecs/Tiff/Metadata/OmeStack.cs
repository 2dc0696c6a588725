using System.Xml;
using System.Xml.Linq;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Reads the layout of a stack from OME's XML.</summary>
internal sealed class OmeStack
{
    /// <summary>Keeps the volumes of a file's images apart.</summary>
    private const long VolumesPerImage = 1L << 40;

    private readonly Dictionary<long, StackPlace> _places = [];
    private readonly string? _thisFile;
    private readonly int[] _directories;

    private OmeStack(string? thisFile, int[] directories)
    {
        _thisFile = thisFile;
        _directories = directories;
    }

    /// <param name="directories">The number of each page's directory, by which the XML knows it.</param>
    public static StackLayout Layout(string xml, int[] directories)
    {
        StackLayout LayoutOf(XElement root)
        {
            var stack = new OmeStack((string?)root.Attribute("UUID"), directories);
            return stack.Layout([.. Named(root.Descendants(), "Pixels")]);
        }

        return Read(xml, LayoutOf) ?? StackDescription.Unclear;
    }

    /// <summary>The numbers of the directories that hold the images of certain names.</summary>
    public static long[] DirectoriesOf(string xml, Func<string, bool> isWanted)
    {
        long[] Find(XElement root) =>
        [
            .. from image in Named(root.Elements(), "Image")
               where isWanted((string?)image.Attribute("Name") ?? "")
               from run in Named(image.Descendants(), "TiffData")
               select (long?)run.Attribute("IFD") ?? 0,
        ];
        return Read(xml, Find) ?? [];
    }

    /// <returns>Null if the XML or one of its numbers is invalid.</returns>
    private static T? Read<T>(string xml, Func<XElement, T> read)
        where T : class
    {
        try
        {
            var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit };
            using var reader = XmlReader.Create(new StringReader(xml), settings);
            return read(XElement.Load(reader));
        }
        catch (Exception error) when (error is XmlException or FormatException or ArithmeticException)
        {
            return null;
        }
    }

    private static IEnumerable<XElement> Named(IEnumerable<XElement> elements, string name) =>
        elements.Where(element => element.Name.LocalName == name);

    private static double? InMicrons(XElement pixels, string name)
    {
        double? unit = (string?)pixels.Attribute(name + "Unit") switch
        {
            "nm" => 1e-3,
            null or "µm" or "um" => 1,
            "mm" => 1e3,
            "cm" => 1e4,
            "m" => 1e6,
            _ => null,
        };
        return Description.ParsePositive((string?)pixels.Attribute(name)) * unit;
    }

    private static Dictionary<char, StackAxis> AxesOf(XElement pixels)
    {
        // The colours of an RGB page count as channels, but share a plane.
        XElement? channel = Named(pixels.Elements(), "Channel").FirstOrDefault();
        long samplesPerPixel = (long?)channel?.Attribute("SamplesPerPixel") ?? 1;

        string order = (string?)pixels.Attribute("DimensionOrder") ?? "";
        var axes = new Dictionary<char, StackAxis>();
        long stride = 1;
        foreach (char name in (order + "ZCT").Where(name => name is 'Z' or 'C' or 'T').Distinct())
        {
            long size = (long?)pixels.Attribute($"Size{name}") ?? 1;
            size = Math.Max(1, name == 'C' ? size / samplesPerPixel : size);
            axes[name] = new StackAxis(stride, size);
            stride = checked(stride * size);
        }

        return axes;
    }

    private StackLayout Layout(XElement[] images)
    {
        for (int image = 0; image < images.Length; image++)
        {
            Dictionary<char, StackAxis> axes = AxesOf(images[image]);
            foreach (XElement run in Named(images[image].Elements(), "TiffData").Where(IsInThisFile))
                Place(run, axes, image * VolumesPerImage);
        }

        if (_places.Count == 0)
            return StackDescription.Unclear;
        double? spacing = InMicrons(images[0], "PhysicalSizeZ") / InMicrons(images[0], "PhysicalSizeX");
        return StackDescription.Group(_directories.Length, PlaceOf, spacing);
    }

    /// <summary>A page that the XML does not mention is a volume of its own.</summary>
    private StackPlace PlaceOf(int page) =>
        _places.TryGetValue(_directories[page], out StackPlace place) ? place : new StackPlace(-1 - page, 0, 0);

    private bool IsInThisFile(XElement run)
    {
        XElement? file = Named(run.Elements(), "UUID").FirstOrDefault();
        return file is null || _thisFile is null || file.Value.Trim() == _thisFile;
    }

    private void Place(XElement run, Dictionary<char, StackAxis> axes, long firstVolume)
    {
        int directories = _directories[^1] + 1;
        long? firstPage = (long?)run.Attribute("IFD");
        long count = (long?)run.Attribute("PlaneCount") ?? (firstPage is null ? directories : 1);
        long FirstOn(char axis) => (long?)run.Attribute($"First{axis}") ?? 0;
        long firstPlane = axes.Sum(axis => FirstOn(axis.Key) * axis.Value.Stride);
        for (long index = 0; index < Math.Min(count, directories); index++)
        {
            StackPlace place = StackAxis.Place(firstPlane + index, axes['Z'], axes['C']);
            _places[(firstPage ?? 0) + index] = place with { Volume = firstVolume + place.Volume };
        }
    }
}
