using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Pdf;

/// <summary>Decodes any picture of a PDF by its number.</summary>
/// <remarks>
/// Opening reads dictionaries alone, and lists every picture that may be of use, which is enough for the limits.
/// <see cref="Sift"/> keeps those that a page draws and that can be decoded.
/// </remarks>
internal sealed class PdfDecoder : IPageDecoder
{
    private const double PointsPerInch = 72;

    /// <summary>By the number of its object, why a picture is of no use.</summary>
    private readonly Dictionary<long, string> _obstacles;

    private PdfDecoder(PdfFile file, List<PdfPicture> pictures, Dictionary<long, string> obstacles)
    {
        File = file;
        Pictures = pictures;
        Infos = [.. pictures.Select(picture => picture.Info)];
        _obstacles = obstacles;
    }

    public PdfFile File { get; }

    public IReadOnlyList<PdfPicture> Pictures { get; }

    public IReadOnlyList<PageInfo> Infos { get; }

    public IReadOnlyList<PictureRole> Roles => [.. Pictures.Select(picture => picture.Role)];

    public StackLayout? Stack => null;

    public LossList Losses { get; } = [];

    /// <summary>The one warning about the pictures that are not among the pages, if there are any.</summary>
    public string? PassedOver { get; private init; }

    /// <summary>A search may have missed objects, or have taken an old one for its newer self.</summary>
    public bool HasUnreadData => File.IsRepaired;

    public ImageSize HeldSize => ImageSize.Of(Infos.OrderByDescending(info => info.Size.Bytes).Take(1));

    public bool IsInflated => Claims.AreInflated(ImageSize.Of(Infos), File.Objects.File.Length);

    public static PdfDecoder Open(FileBytes bytes)
    {
        var file = new PdfFile(bytes);
        var pictures = new List<PdfPicture>();
        var obstacles = new Dictionary<long, string>();
        foreach (PdfValue stream in file.Pictures)
        {
            string? obstacle = ObstacleTo(() => new PdfPicture(stream), out PdfPicture? picture) ?? picture!.Obstacle;
            if (obstacle is null)
                pictures.Add(picture!);
            else
                obstacles[stream.Object!.Number] = obstacle;
        }

        return new PdfDecoder(file, pictures, obstacles);
    }

    /// <summary>Unpacks every picture once, so that a bad one is never a page, and cannot fail the others.</summary>
    public PdfDecoder Sift(Workers workers)
    {
        var left = new LeftPictures();
        List<Placement> placements = Placement.AllOf(File, left, workers.Token);
        var byObject = Pictures.ToDictionary(picture => picture.Object.Number);
        var sifted = new PdfPicture?[placements.Count];
        workers.For(placements.Count, index =>
        {
            Placement placement = placements[index];
            string? obstacle = byObject.TryGetValue(placement.Picture, out PdfPicture? picture)
                ? ObstacleTo(() => picture.Examine(placement, workers.Token), out sifted[index])
                : _obstacles[placement.Picture];
            if (obstacle is not null)
                left.Add(obstacle, placement.Pages);
        });

        var decoder = new PdfDecoder(File, [.. sifted.OfType<PdfPicture>()], _obstacles)
        {
            PassedOver = left.List is { } list ? $"Some pictures in it were passed over: {list}." : null,
        };
        if (decoder.PassedOver is not null)
            decoder.Losses.Add(decoder.PassedOver);
        return decoder;
    }

    public Page Decode(int number, Workers workers)
    {
        PdfPicture picture = Pictures[number];
        Page page = new PictureReader(picture, _ => { }, workers.Token).Decode(workers);
        foreach (string defect in picture.Defects)
            Losses.Add(defect);
        return MetadataOf(picture).AttachTo(page);
    }

    /// <summary>A stream that unpacks past its limit, or a failing disk, still fails the file.</summary>
    private static string? ObstacleTo(Func<PdfPicture> read, out PdfPicture? picture)
    {
        picture = null;
        try
        {
            picture = read();
            return null;
        }
        catch (TvException error) when (PdfFile.IsAboutData(error))
        {
            return PdfPicture.Undecodable;
        }
    }

    private static PageMetadata MetadataOf(PdfPicture picture)
    {
        Placement placement = picture.Placement!;
        Transform shown = placement.Shown;
        (bool IsLost, string Name)[] parts =
        [
            (placement.HasText, "the PDF's text"),
            (picture.HasMask, "a picture's mask"),
            (!picture.Colors.IsFaithful, "the colours that the PDF gives to a picture's samples"),
        ];
        return new PageMetadata
        {
            Icc = picture.Colors.Profile(),
            Exif = shown.Orientation == 1 ? null : ExifBlock.WithOrientation(shown.Orientation),
            Resolution = Resolution.Of(picture.Width / shown.Width, picture.Height / shown.Height, 1 / PointsPerInch),
            NativeOnly = [.. parts.Where(part => part.IsLost).Select(part => part.Name)],
        };
    }
}
