using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>An open picture file, whose size is known and whose pixels are not yet read.</summary>
/// <remarks>Every failure is a <see cref="TvException"/>.</remarks>
internal sealed class FileDecoder : IDisposable
{
    private const string NotAPicture = "It is not a picture in any format that TvDenoise knows.";

    private readonly Stream _stream;
    private readonly long _limit;
    private readonly FileBytes _file;
    private readonly Codec _codec;
    private readonly IPageDecoder? _pageDecoder;

    private FileDecoder(string path, Stream stream, long? maxPixels)
    {
        _stream = stream;
        _limit = maxPixels ?? ImageSize.DefaultLimit;
        _file = new FileBytes(stream);
        _codec = Formats.IdentifyWithPdf(_file.Head(Formats.HeadLength), path)
            ?? throw new TvException(TvErrorId.UnsupportedFormat, NotAPicture);
        _pageDecoder = _codec.OpenPages(_file);
        Size = _pageDecoder is null ? _codec.Measure(_file) : ImageSize.Of(_pageDecoder.Infos);
        Fail.Unless(Size.Pixels > 0 || _codec == Formats.Pdf, "its header gives it no pixels");

        bool limitCountsAllPages = maxPixels is not null || _pageDecoder is { IsInflated: true };
        if (limitCountsAllPages)
            Size.RequireAtMost(_limit);
        RequireRoomFor(HeldSize);
        if (maxPixels is null && _codec.CanClaimAnySize)
            Claims.RequireCredible(Size, _file.Length);
    }

    /// <summary>Of all pages together.</summary>
    public ImageSize Size { get; }

    /// <summary>The file as it was just before it was opened. Null for a stream.</summary>
    public SourceFile? SourceFile { get; private set; }

    /// <summary>Whether a page can be read without the others.</summary>
    public bool IsPageWise => _pageDecoder is not null;

    /// <summary>What must be held at once to read every page.</summary>
    public ImageSize HeldSize => _pageDecoder?.HeldSize ?? Size;

    /// <param name="maxPixels">
    /// A limit on all pages together. Without one, the default limit is on what is held at once.
    /// </param>
    public static FileDecoder Open(string path, long? maxPixels)
    {
        SourceFile source = ReadFaults.Guard(() => new SourceFile(path));
        FileDecoder decoder = Open(path, ReadFaults.Guard(() => OpenFile(path)), maxPixels);
        decoder.SourceFile = source;
        return decoder;
    }

    /// <summary>Takes over the stream.</summary>
    public static FileDecoder Open(string path, Stream stream, long? maxPixels)
    {
        try
        {
            return ReadFaults.Guard(() => new FileDecoder(path, stream, maxPixels));
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Whether a file is a picture, sound or not, by its name or its content.</summary>
    /// <remarks>A file that is only in the cloud is not fetched to find out.</remarks>
    public static bool IsPicture(string path)
    {
        if (SafeFile.IsTemporary(path))
            return false;
        try
        {
            // The name is asked first, so that a picture that cannot be opened gets its error.
            if (Formats.Identify([], path) is not null)
                return true;
            if (Files.IsCloudOnly(File.GetAttributes(path)))
                return false;
            using Stream stream = OpenFile(path);
            byte[] head = new FileBytes(stream).Head(Formats.HeadLength);
            return Formats.Identify(head, path) is not null;
        }
        catch (TvException)
        {
            return true;
        }
        catch (Exception error) when (IsOpeningError(error))
        {
            return false;
        }
    }

    /// <summary>Refuses to hold more at once than the limit or the memory allows.</summary>
    public void RequireRoomFor(ImageSize held)
    {
        held.RequireAtMost(_limit);
        MachineMemory.Require(held.Bytes);
    }

    /// <summary>Unless <see cref="IsPageWise"/>, this decodes the whole file.</summary>
    public FilePages OpenPages(Workers workers)
    {
        IPageDecoder decoder = ReadFaults.Guard(() =>
            _pageDecoder is null ? new DecodedPages(_codec.Read(_file, workers)) : _codec.Sift(_pageDecoder, workers));
        SourceFile?.HasUnreadData = decoder.HasUnreadData;
        return new FilePages(_codec, decoder, _file.Length);
    }

    /// <summary>Copies the file's bytes as they are.</summary>
    public void CopyTo(Stream target, CancellationToken token = default) =>
        _file.CopyTo(target, 0, _file.Length, token);

    public void Dispose() => _stream.Dispose();

    private static bool IsOpeningError(Exception error) =>
        error is IOException or UnauthorizedAccessException or NotSupportedException;

    private static Stream OpenFile(string path)
    {
        // An empty file is not opened: it may be a pipe, which would block.
        if (Files.IsEmpty(path))
            return new MemoryStream();
        const FileShare Sharing = FileShare.Read | FileShare.Delete;
        return Files.Retry(() => new FileStream(path, FileMode.Open, FileAccess.Read, Sharing));
    }
}
