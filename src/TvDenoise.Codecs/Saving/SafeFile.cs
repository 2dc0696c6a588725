using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>A file that is written in private, and gets its name only when it is whole and on the disk.</summary>
/// <remarks>
/// Call Write, then Finish, then Publish. Disposing of it before Publish leaves no file behind.
/// Every failure is a <see cref="TvException"/>.
/// </remarks>
internal sealed class SafeFile : IDisposable
{
    private readonly SourceFile? _source;
    private readonly bool _keepDate;
    private readonly ExistingFile _existing;
    private readonly string _temporaryPath;
    private TemporaryFile? _temporary;

    /// <summary>Nothing is created until the first write.</summary>
    /// <param name="source">The model for a new file's access and date.</param>
    public SafeFile(string path, ExistingFile existing, SourceFile? source = null, bool keepDate = false)
    {
        Path = System.IO.Path.GetFullPath(path);
        _existing = existing;
        _source = source;
        _keepDate = keepDate;
        _temporaryPath = TemporaryNames.Beside(Path);
    }

    /// <summary>The full path under which the file is to appear.</summary>
    public string Path { get; }

    private TemporaryFile Temporary => _temporary ??= CreateTemporary();

    private bool WouldReplace => File.Exists(Path) && _existing switch
    {
        ExistingFile.Replace => true,
        ExistingFile.Update => _source?.WhenRead?.IsNewerThan(FileState.Of(Path)) ?? true,
        _ => false,
    };

    private bool IsInPlace => _source is not null && Files.AreSame(_source.Path, Path);

    /// <summary>Writes to the file, whose stream can also seek and read. It creates the folder on demand.</summary>
    public void Write(Action<Stream> write) => Guard(() => write(Temporary.Stream));

    /// <summary>Puts all that was written on the disk.</summary>
    /// <param name="warn">Told what a file that is to be replaced cannot keep of its access.</param>
    public void Finish(Action<string>? warn = null) => Guard(() =>
    {
        Temporary.Stream.Flush(flushToDisk: true);
        if (!WouldReplace)
            return;
        ProtectSource();
        if (Temporary.PrepareToReplace() is { } lost)
            warn?.Invoke($"'{Path}' cannot keep {lost}, which this account may not set.");
    });

    /// <summary>Gives the finished file its name.</summary>
    /// <returns>False when a file of that name was there to be kept, so that nothing was saved.</returns>
    public bool Publish()
    {
        bool saved = false;
        Guard(() => saved = TryPublish());
        if (!saved && _existing == ExistingFile.Fail)
            throw InTheWay();
        return saved;
    }

    /// <summary>Removes the temporary file, unless it has been published.</summary>
    public void Dispose() => _temporary?.Dispose();

    public static bool IsTemporary(string path) => TemporaryNames.IsTemporary(path);

    /// <summary>Fails before any work is done, where publishing would fail after it.</summary>
    public void RefuseIfInTheWay()
    {
        if (_existing == ExistingFile.Fail && File.Exists(Path))
            throw InTheWay();
    }

    /// <summary>Keeps the file, if it is a new one, closed to those who cannot read another.</summary>
    public void LimitAccessTo(string path) => Guard(() => Temporary.LimitAccessTo(path));

    private TemporaryFile CreateTemporary()
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(Path)!);
        var temporary = TemporaryFile.Create(Path, _temporaryPath);
        if (_source is not null)
            temporary.LimitAccessTo(_source.Path);
        return temporary;
    }

    private bool TryPublish()
    {
        // The output of a source that has changed meanwhile gets the old date, so that an update redoes it.
        if (_source is not null && (_keepDate || _source.HasChanged))
            Temporary.LastWriteUtc = _source.WhenRead?.LastWriteUtc;

        if (!File.Exists(Path) && Temporary.TryMove())
            return true;
        if (!WouldReplace)
            return false;
        bool inPlace = IsInPlace;
        Temporary.Replace(lastCheck: ProtectSource);
        if (inPlace)
            _source?.AcceptChange();
        return true;
    }

    /// <summary>Refuses to replace the source when it holds something that the picture does not.</summary>
    private void ProtectSource()
    {
        if (_source is null || !IsInPlace)
            return;
        if (_source.HasChanged)
            throw NotReplaced("it changed after it was read. Read it again");
        if (_source.HasUnreadData)
            throw NotReplaced("it holds data that was not read, which would be lost. Save to another place");
    }

    private TvException InTheWay() =>
        new(TvErrorId.DestinationExists, $"'{Path}' exists. Use `ExistingFile.Replace` to replace it.");

    private TvException NotReplaced(string reason) =>
        new(TvErrorId.WriteFailed, $"'{Path}' was not replaced, since {reason}.");

    private void Guard(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            string cause = error.Message.Replace(_temporaryPath, Path);
            throw new TvException(TvErrorId.WriteFailed, $"'{Path}' could not be written: {cause}", error);
        }
    }
}
