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

    /// <summary>How the picture was denoised, if it was. Publishing sets its output path.</summary>
    public DenoiseReport? Report { get; private set; }

    /// <summary>Writes a picture as it is, a few pages at a time.</summary>
    public static PendingFile Write(
        IPageSource source, string path, WriteOptions? options = null, WorkContext? context = null)
    {
        var pending = new PendingFile(source, path, options);
        return pending.Fill(context, MemoryNeed.ToStream(source), work => pending.WritePages(source, work));
    }

    /// <summary>Denoises a picture into a file, a few pages at a time.</summary>
    /// <remarks>
    /// With no Beta, an open file that needs nothing is copied byte for byte if its format and
    /// quality stay. In place, it is left alone.
    /// </remarks>
    public static PendingFile Denoise(
        IPageSource source,
        string path,
        DenoiseOptions? options = null,
        WriteOptions? writeOptions = null,
        WorkContext? context = null)
    {
        options ??= new DenoiseOptions();
        options.Validate();
        var pending = new PendingFile(source, path, writeOptions);
        MemoryNeed need = DenoisingMemory.Require(source, options, keepsResult: false);
        return pending.Fill(context, need, work => pending.WriteDenoised(source, options, work));
    }

    /// <summary>Gives the file its name. If it replaces its source, close that first.</summary>
    /// <returns>False when a file of that name was there to be kept, so that nothing was saved.</returns>
    public bool Publish()
    {
        bool isSaved = _isThereAlready || _file.Publish();
        if (isSaved)
            Report?.OutputPath = _file.Path;
        return isSaved;
    }

    /// <summary>Removes the temporary file, unless it has been published.</summary>
    public void Dispose() => _file.Dispose();

    private PendingFile Fill(WorkContext? context, MemoryNeed need, Action<Work> write)
    {
        try
        {
            return WorkContext.Run(context, need, work =>
            {
                write(work);
                if (!_isThereAlready)
                    _file.Finish(work.Warn);
                return this;
            });
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private void WritePages(IPageSource source, Work work)
    {
        var output = new PageSaver(source, _file, _options, work);
        output.WriteSourcePages([.. Enumerable.Range(0, output.Pages.Count)], tellsProgress: true);
        output.Finish();
    }

    private void WriteDenoised(IPageSource source, DenoiseOptions options, Work work)
    {
        var output = new PageSaver(source, _file, _options, work);
        ImageFile? original = options.Beta is null ? source as ImageFile : null;
        Report = new Denoiser(output.Pages, options, work).Run(page =>
            output.Receive(page, mayBeCopied: original is not null));

        if (output.HasBegun)
            output.Finish();
        else if (Files.AreSame(original!.SourcePath, _file.Path))
            _isThereAlready = true;
        else
            _file.Write(stream => original.Decoder.CopyTo(stream, work.Workers.Token));
    }
}
