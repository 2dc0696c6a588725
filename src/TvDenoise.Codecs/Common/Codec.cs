using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>What a format can hold besides one page of colours.</summary>
[Flags]
internal enum Holds
{
    Nothing = 0,
    Alpha = 1,
    Pages = 2,
    Icc = 4,
    Exif = 8,
    Xmp = 16,
    Iptc = 32,
    Resolution = 64,
    Everything = Alpha | Pages | Icc | Exif | Xmp | Iptc | Resolution,

    /// <summary>A <see cref="PageMetadata.LookUp"/> beside one channel of at most 8 bits.</summary>
    LookUp = 128,
}

/// <summary>One file format. <see cref="Formats"/> lists them.</summary>
/// <remarks>
/// A codec works on whole files, with <see cref="Measure"/>, <see cref="Read"/> and
/// <see cref="Write"/>, or by the page, with <see cref="OpenPages"/> and <see cref="BeginPages"/>.
/// </remarks>
internal abstract class Codec(string name, Holds holds, params string[] extensions)
{
    public string Name => name;

    public Holds Holds => holds;

    /// <summary>The usual one first.</summary>
    public string[] Extensions => extensions;

    public virtual int LongestSide => int.MaxValue;

    public virtual bool HasQuality => false;

    /// <summary>Whether a few bytes can be a sound picture of any size.</summary>
    public virtual bool CanClaimAnySize => false;

    /// <summary>Whether the first bytes of a file are this format's.</summary>
    public abstract bool Recognizes(byte[] head);

    /// <summary>Without decoding, but it may refuse a file that is too short for its size.</summary>
    public virtual ImageSize Measure(FileBytes file) => throw WorksByPage();

    public virtual Decoded Read(FileBytes file, Workers workers) => throw WorksByPage();

    /// <summary>Whether a page of this format is asked to have another quality than it has.</summary>
    public virtual bool ChangesQualityOf(Page page, WriteContext context) => HasQuality && context.Quality is not null;

    /// <summary>A sentence on what would make the file smaller.</summary>
    public virtual string RemedyForGrowth(WriteContext context) => HasQuality
        ? "A lower `Quality` makes it smaller."
        : "`Format` Png is smaller, and loses nothing.";

    /// <summary>The sample type that this format keeps a page in.</summary>
    public virtual SampleType TypeFor(Page page) => SampleType.Unsigned(8);

    /// <summary>The pages have been fitted to <see cref="Holds"/> and <see cref="TypeFor"/>.</summary>
    public virtual void Write(TvImage image, Stream target, WriteContext context) =>
        throw WorksByPage();

    /// <summary>Reads the headers. Null for a format that is decoded whole.</summary>
    public virtual IPageDecoder? OpenPages(FileBytes file) => null;

    /// <summary>Of the pages that the headers list, those that turn out to be pages once their data is read.</summary>
    public virtual IPageDecoder Sift(IPageDecoder pages, Workers workers) => pages;

    /// <summary>Null for a format that is encoded whole.</summary>
    public virtual IPageEncoder? BeginPages(Stream target, int pageCount, WriteContext context) =>
        null;

    private InvalidOperationException WorksByPage() => new($"{name} is coded by the page.");
}

internal sealed record WriteContext(int? Quality, Action<string> Warn, Workers Workers)
{
    /// <summary>Whether the format was asked for, and does not just follow from the source.</summary>
    public bool IsFormatNamed { get; init; }
}

/// <summary>What a codec read.</summary>
/// <param name="Losses">What the file has and the pages do not, each as a sentence.</param>
internal sealed record Decoded(
    IReadOnlyList<Page> Pages, IReadOnlyList<string> Losses, StackLayout? Stack = null)
{
    public Decoded(Page page)
        : this([page], [])
    {
    }

    /// <inheritdoc cref="SourceFormat.HasUnreadData"/>
    public bool HasUnreadData { get; init; }
}
