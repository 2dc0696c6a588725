using System.Globalization;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Decodes any page of a TIFF file by its number.</summary>
internal sealed class TiffDecoder : IPageDecoder
{
    private readonly FileBytes _bytes;
    private readonly TiffFile _file;
    private readonly List<TiffOrigin> _origins = [];
    private readonly List<PageInfo> _infos = [];

    // The parts of a plane are decoded together and asked for in turn, so the last is kept.
    private readonly object _lastPlaneGate = new();
    private (int FirstNumber, DecodedPlane Plane)? _lastPlane;

    public TiffDecoder(FileBytes bytes)
    {
        _bytes = bytes;
        _file = new TiffFile(bytes, Losses.Add);
        Stack = _file.ReadStack();
        foreach (TiffImage image in _file.Images)
            AddPagesOf(image);
        if (_file.UnreadBytes > 0)
        {
            string count = _file.UnreadBytes.ToString("N0", CultureInfo.InvariantCulture);
            Losses.Add(
                $"{count} bytes of the file belong to no page or tag, and were left out. "
                + "They may be pictures in a layout that TvDenoise does not know.");
        }
    }

    public IReadOnlyList<PageInfo> Infos => _infos;

    public StackLayout? Stack { get; }

    public LossList Losses { get; } = [];

    public bool HasUnreadData => _file.UnreadBytes > 0 || _file.CannotBeRewritten;

    public ImageSize HeldSize =>
        _file.Images.Select(SizeOfPlane).OrderBy(size => size.Bytes).Last();

    public bool IsInflated =>
        _file.StoredBytes > 2.0 * _bytes.Length
        || Claims.AreInflated(ImageSize.Of(_infos), _bytes.Length);

    public Page Decode(int number, Workers workers)
    {
        TiffOrigin origin = _origins[number];
        DecodedPlane plane = PlaneOf(origin, workers);
        if (plane.Attachments.Count > 0)
            origin = origin with { Attachments = plane.Attachments, PartsAsRead = plane.Parts };
        return plane.Parts[origin.Part] with
        {
            Metadata = origin.Image.MetadataOf(origin),
            Orientation = origin.Image.Layout.Tags.Orientation,
            Iso = origin.Image.Layout.Tags.Iso,
        };
    }

    private static IEnumerable<PageInfo> InfosOfPlane(TiffImage image) =>
        Enumerable.Range(0, image.Colors.Parts).Select(image.Colors.InfoOf);

    private static ImageSize SizeOfPlane(TiffImage image) => ImageSize.Of(InfosOfPlane(image));

    private void AddPagesOf(TiffImage image)
    {
        PageInfo[] parts = [.. InfosOfPlane(image)];
        for (int plane = 0; plane < image.Planes; plane++)
        {
            _infos.AddRange(parts);
            for (int part = 0; part < parts.Length; part++)
                _origins.Add(new TiffOrigin(_file, image, _origins.Count, plane, part));
        }
    }

    private DecodedPlane PlaneOf(TiffOrigin origin, Workers workers)
    {
        if (origin.Image.Colors.Parts == 1)
            return DecodePlane(origin, workers);
        int firstNumber = origin.Number - origin.Part;
        lock (_lastPlaneGate)
        {
            if (_lastPlane?.FirstNumber != firstNumber)
                _lastPlane = (firstNumber, DecodePlane(origin, workers));
            return _lastPlane.Value.Plane;
        }
    }

    private DecodedPlane DecodePlane(TiffOrigin origin, Workers workers)
    {
        Page[] parts = new TiffSamples(_bytes, origin.Image, workers, Losses.Add).Read(origin.Plane);
        Page[] DecodeLevel(TiffImage level) => new TiffSamples(_bytes, level, workers, Losses.Add).Read();
        LoadedAttachment Load(TiffAttachment attachment) => new(_bytes, attachment, parts, DecodeLevel);
        List<TiffAttachment> attachments = origin.Plane == 0 ? origin.Image.Attachments : [];
        return new DecodedPlane(parts, attachments.ConvertAll(Load));
    }

    private sealed record DecodedPlane(Page[] Parts, List<LoadedAttachment> Attachments);
}
