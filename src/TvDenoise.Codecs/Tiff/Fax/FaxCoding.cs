namespace TvDenoise.Codecs.Tiff;

/// <summary>How the lines of a fax are coded and kept apart. PDF allows more forms than TIFF.</summary>
internal sealed record FaxCoding(int Width)
{
    /// <summary>The bit of Group 3's options that allows lines to refer to the one above.</summary>
    private const int TwoDimensional = 1;

    /// <summary>Whether every line is coded against the one above.</summary>
    public bool IsGroup4 { get; init; }

    /// <summary>Whether an end-of-line code comes before every line.</summary>
    public bool MarksLines { get; init; }

    /// <summary>Whether a bit before each line says if it is coded against the one above.</summary>
    public bool MarksDimension { get; init; }

    /// <summary>Whether a line that is not marked starts on a whole byte.</summary>
    public bool AlignsLines { get; init; }

    public static FaxCoding Of(TiffLayout layout)
    {
        bool isGroup3 = layout.Compression == Compression.Group3;
        return new FaxCoding(layout.ChunkWidth)
        {
            IsGroup4 = layout.Compression == Compression.Group4,
            MarksLines = isGroup3,
            MarksDimension = isGroup3 && (layout.Tags.Number(Tag.Group3Options, 0) & TwoDimensional) != 0,
            AlignsLines = layout.Compression == Compression.Huffman,
        };
    }
}
