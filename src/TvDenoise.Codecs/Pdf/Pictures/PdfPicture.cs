using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Pdf;

/// <summary>An image object: what its dictionary says, and once it is examined, what its data and pages do.</summary>
internal sealed record PdfPicture
{
    public const string Undecodable = "data that cannot be decoded";

    /// <summary>A sheet with fewer pixels along its longer side has no letters that one bit could hold.</summary>
    private const int LeastSheetSide = 400;

    private readonly PdfValue _stream;
    private readonly PageInfo? _info;

    public PdfPicture(PdfValue stream)
    {
        _stream = stream;
        Filters = StreamFilter.ChainOf(stream);
        Width = WholeNumber(stream["Width"]);
        Height = WholeNumber(stream["Height"]);
        bool isBilevel = stream["ImageMask"].IsTrue || Coding == StreamFilter.Fax;
        Bits = isBilevel ? 1 : WholeNumber(stream["BitsPerComponent"]);
        Colors = new PictureColors(stream, Bits);
        _info = Obstacle is null ? Colors.InfoOf(Width, Height) : null;
    }

    public PdfObject Object => _stream.Object!;

    public int Width { get; }

    public int Height { get; }

    /// <summary>Of a stored sample.</summary>
    public int Bits { get; }

    public PictureColors Colors { get; }

    public StreamFilter[] Filters { get; }

    /// <summary>The name of the last filter, which gives the samples.</summary>
    public string? Coding => Filters.LastOrDefault()?.Name;

    public long StoredLength => Object.Data!.Value.Length;

    public bool HasMask => _stream["SMask"].IsStream || _stream["Mask"].IsStream;

    /// <summary>Why it is left as it is, or null if its data is worth trying.</summary>
    public string? Obstacle => Coding switch
    {
        StreamFilter.Jbig2 => "JBIG2",
        StreamFilter.Jpeg2000 => "JPEG 2000",
        _ when Width == 0 || Height == 0 || Bits is not (1 or 2 or 4 or 8 or 16) || _stream["F"].Exists => Undecodable,

        // A colour key names exact values, and a matte is undone by dividing, which would magnify any change.
        _ when _stream["Mask"].IsArray || _stream["SMask"]["Matte"].Exists => "colours that a mask depends on",
        _ => Colors.Obstacle,
    };

    /// <summary>Only a picture without an obstacle has it.</summary>
    public PageInfo Info => _info!;

    public Placement? Placement { get; private init; }

    /// <summary>Null for a picture that is stored without loss.</summary>
    public JpegForm? Jpeg { get; private init; }

    /// <summary>What is wrong with its data, each as a sentence that gives the pages.</summary>
    public IReadOnlyList<string> Defects { get; private init; } = [];

    public PictureRole Role => this switch
    {
        { Placement.IsSmall: true } or { Width: < LeastSheetSide, Height: < LeastSheetSide } => PictureRole.Small,
        { Placement.IsLayer: true } or { HasMask: true } => PictureRole.Layer,
        _ => PictureRole.Sheet,
    };

    public byte[] Stored() => _stream.Stored();

    /// <summary>Fails as decoding would.</summary>
    public PdfPicture Examine(Placement placement, CancellationToken token)
    {
        var defects = new List<string>();
        void Note(string defect) => defects.Add($"On {LeftPictures.Name(placement.Pages)}: {defect}");
        var jpeg = new PictureReader(this, Note, token).Jpeg;
        return this with
        {
            Placement = placement,
            Jpeg = jpeg is null ? null : new JpegForm(jpeg.Quality, jpeg.Frame.IsQuarterChroma),
            Defects = defects,
        };
    }

    private static int WholeNumber(PdfValue value) => (int)Math.Clamp(value.Number ?? 0, 0, int.MaxValue);
}
