using TvDenoise.Codecs.Pdf;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>An open picture file, whose pages are read as they are needed.</summary>
/// <remarks>
/// A TIFF is read by the page, a PDF by the picture, and any other format whole, at its first use.
/// Several calls may use one at once. Every failure is a <see cref="TvException"/>.
/// </remarks>
public sealed class ImageFile : IPageSource, IDisposable
{
    /// <summary>The most pixels that are held at once, unless a limit is given.</summary>
    public const long DefaultMaxPixels = ImageSize.DefaultLimit;

    private readonly object _opening = new();
    private readonly string _path;
    private readonly long? _maxPixels;
    private readonly SourceFile? _source;
    private FileDecoder? _decoder;
    private FilePages? _pages;

    private ImageFile(string path, long? maxPixels)
    {
        _path = path;
        _maxPixels = maxPixels;
        _decoder = FileDecoder.Open(path, maxPixels);
        _source = _decoder.SourceFile;
    }

    /// <inheritdoc/>
    public string Name => Path.GetFileName(_path);

    /// <summary>The full path.</summary>
    public string SourcePath => _path;

    /// <inheritdoc/>
    public long PixelCount => (long)Decoder.Size.Pixels;

    /// <summary>The defects of the pages read so far, and what the file has that they do not.</summary>
    /// <remarks>Saving tells these by itself.</remarks>
    public IReadOnlyList<string> Warnings => [.. _pages?.Source.Losses.Distinct() ?? []];

    ImageSize IPageSource.Size => Decoder.Size;

    bool IPageSource.IsPageWise => Decoder.IsPageWise;

    SourceFile? IPageSource.Source => _source;

    internal FileDecoder Decoder => _decoder ?? throw new ObjectDisposedException(Name);

    /// <summary>Whether a file is a picture, sound or not, by its name or its content. A PDF is none.</summary>
    public static bool IsPicture(string path) => FileDecoder.IsPicture(path);

    /// <summary>Reads only the headers.</summary>
    /// <param name="path">The file. Its content tells its format.</param>
    /// <param name="maxPixels">
    /// A limit on all pages together. Without one, <see cref="DefaultMaxPixels"/> limits what is
    /// held at once.
    /// </param>
    public static ImageFile Open(string path, long? maxPixels = null) =>
        new(Path.GetFullPath(path), maxPixels);

    /// <summary>Reads a picture into memory.</summary>
    public static TvImage Read(string path, WorkContext? context = null)
    {
        using ImageFile file = Open(path);
        TvImage image = file.Load(context);
        foreach (string warning in file.Warnings)
            context?.Warn?.Invoke(warning);
        return image;
    }

    /// <summary>Saves a picture. The file appears only when it is whole.</summary>
    /// <returns>False when a file of that name was there to be kept.</returns>
    public static bool Write(
        IPageSource image, string path, WriteOptions? options = null, WorkContext? context = null)
    {
        using var pending = PendingFile.Write(image, path, options, context);
        return pending.Publish();
    }

    /// <summary>Works from one file into another, and holds only a few pages of a TIFF at a time.</summary>
    public static IImageReport Apply(
        PageOperation operation,
        string sourcePath,
        string outputPath,
        WriteOptions? options = null,
        WorkContext? context = null)
    {
        using ImageFile source = Open(sourcePath);
        using var pending = PendingFile.Apply(operation, source, outputPath, options, context);

        // The output may replace it.
        source.Dispose();
        pending.Publish();
        return pending.Outcome!;
    }

    /// <summary><see cref="Apply"/> with <see cref="PageOperation.Denoise"/>.</summary>
    public static DenoiseReport Denoise(
        string sourcePath,
        string outputPath,
        DenoiseOptions? options = null,
        WriteOptions? writeOptions = null,
        WorkContext? context = null) =>
        (DenoiseReport)Apply(PageOperation.Denoise(options), sourcePath, outputPath, writeOptions, context);

    /// <summary>Closes the file, and lets go of its pages.</summary>
    public void Dispose()
    {
        _decoder?.Dispose();
        _decoder = null;
        _pages = null;
    }

    void IPageSource.RequireRoomFor(ImageSize held) => Decoder.RequireRoomFor(held);

    PageSet IPageSource.Open(Workers workers)
    {
        PageSet pages = PagesOf(workers);
        return pages.Count > 0
            ? pages
            : throw new TvException(
                TvErrorId.UnsupportedFormat, string.Join(" ", ["It holds no picture that can be read.", .. Warnings]));
    }

    IPageSource IPageSource.Reopen() => Reopen(_source!, _maxPixels);

    internal static ImageFile Reopen(SourceFile source, long? maxPixels) => source.HasChanged
        ? throw new TvException(TvErrorId.ReadFailed, $"'{source.Path}' has changed since it was read.")
        : Open(source.Path, maxPixels);

    /// <summary>A PDF may have none.</summary>
    internal PageSet PagesOf(Workers workers)
    {
        FilePages pages = OpenPages(workers);
        SourceFormat format = pages.Source;
        var header = new ImageHeader(Name, _path)
        {
            Source = _source,
            Metadata = format,
            Stack = pages.Stack,
            MediumOf = page => PageMedia.Of(page, format.Codec),
            Roles = format.Codec == Formats.Pdf ? PdfOf(workers).Roles : null,
        };
        return new PageSet(header, pages.Infos, pages.Read);
    }

    internal PdfDecoder PdfOf(Workers workers) => (PdfDecoder)OpenPages(workers).Decoder;

    private FilePages OpenPages(Workers workers)
    {
        lock (_opening)
            return _pages ??= Decoder.OpenPages(workers);
    }
}
