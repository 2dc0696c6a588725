using TvDenoise.Codecs.Pdf;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>A picture that is whole on the disk, and waits under a temporary name to be published.</summary>
/// <remarks>Disposing of it before <see cref="Publish"/> leaves no file behind.</remarks>
public sealed class PendingFile : IDisposable
{
    private readonly SafeFile _file;
    private readonly WriteOptions _options;
    private bool _isThereAlready;

    private PendingFile(IPageSource source, string path, WriteOptions? options)
    {
        _options = options ?? new WriteOptions();
        _options.Validate();
        OptionRules.Refuse(
            !_options.IgnoreExtension && ImageFormat.IsForeignName(path),
            $"'{path}' names a format that cannot be written. Use .png or .tif.");
        _file = new SafeFile(path, _options.Existing, source.Source, _options.KeepDate);
        _file.RefuseIfInTheWay();
    }

    /// <summary>What the operation did, if there was one. Publishing sets its output path.</summary>
    public IImageReport? Outcome { get; private set; }

    /// <summary>The <see cref="Outcome"/> of denoising.</summary>
    public DenoiseReport? Report => Outcome as DenoiseReport;

    /// <summary>Reads, works on and writes a picture, a few pages at a time.</summary>
    /// <remarks>
    /// Where the operation chooses for itself, an open file that needs nothing is copied byte for byte if its
    /// format and quality stay. In place, it is left alone.
    /// </remarks>
    public static PendingFile Apply(
        PageOperation operation,
        IPageSource source,
        string path,
        WriteOptions? options = null,
        WorkContext? context = null)
    {
        var pending = new PendingFile(source, path, options);
        try
        {
            MemoryNeed need = operation.Require(source, keepsResult: false);
            pending.Outcome = WorkContext.Run(context, need, work => pending.Fill(operation, source, work));
            return pending;
        }
        catch
        {
            pending.Dispose();
            throw;
        }
    }

    /// <summary>Writes a picture as it is, a few pages at a time.</summary>
    public static PendingFile Write(
        IPageSource source, string path, WriteOptions? options = null, WorkContext? context = null) =>
        Apply(PageOperation.None, source, path, options, context);

    /// <summary><see cref="Apply"/> with <see cref="PageOperation.Denoise"/>.</summary>
    public static PendingFile Denoise(
        IPageSource source,
        string path,
        DenoiseOptions? options = null,
        WriteOptions? writeOptions = null,
        WorkContext? context = null) =>
        Apply(PageOperation.Denoise(options), source, path, writeOptions, context);

    /// <summary>Gives the file its name. If it replaces its source, close that first.</summary>
    /// <returns>False when a file of that name was there to be kept, so that nothing was saved.</returns>
    public bool Publish()
    {
        bool isSaved = _isThereAlready || _file.Publish();
        if (isSaved)
            Outcome?.SetOutputPath(_file.Path);
        return isSaved;
    }

    /// <summary>Removes the temporary file, unless it has been published.</summary>
    public void Dispose() => _file.Dispose();

    private IImageReport? Fill(PageOperation operation, IPageSource source, Work work)
    {
        var open = source as ImageFile;
        PageSet pages = open?.PagesOf(work.Workers) ?? source.Open(work.Workers);
        if (_options.CodecFor(pages.Header, _file.Path, operation.IsBilevel) != Formats.Pdf)
            return Run(new PageSaver(source, operation, _file, _options, work), open);

        OptionRules.Refuse(
            (pages.Header.Metadata as SourceFormat)?.Codec != Formats.Pdf,
            "Only the pictures of a PDF can be saved as PDF, back into it. Use .tif for pages of your own.");

        // Pictures in memory need the rest of their file.
        using ImageFile? reopened = open is null ? ImageFile.Reopen(source.Source!, maxPixels: null) : null;
        ImageFile pdf = open ?? reopened!;
        var context = new WriteContext(_options.Quality, work.Warn, work.Workers);
        return Run(new PdfSaver(pdf.PdfOf(work.Workers), readsSource: open is not null, _file, context), pdf);

        IImageReport? Run(IFileSink sink, ImageFile? original)
        {
            IImageReport? outcome = operation.Run(pages, sink, work);
            sink.Finish();
            if (!sink.HasBegun)
                KeepBytesOf(original!, work);
            if (!_isThereAlready)
                _file.Finish(work.Warn);
            return outcome;
        }
    }

    private void KeepBytesOf(ImageFile source, Work work)
    {
        _isThereAlready = Files.AreSame(source.SourcePath, _file.Path);
        if (!_isThereAlready)
            _file.Write(stream => source.Decoder.CopyTo(stream, work.Workers.Token));
    }
}
