using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>An open picture file, whose size is known and whose pixels are not yet read. Every failure is a <see cref="TvException"/>.</summary>
internal sealed class ImageReader : IDisposable
{
    private readonly string _path;
    private readonly Stream _stream;
    private readonly FileBytes _file;
    private readonly Codec _codec;

    private ImageReader(string path, Stream stream, long maxPixels)
    {
        (_path, _stream, _file) = (path, stream, new FileBytes(stream));
        _codec = Formats.Identify(_file.Head(Formats.HeadLength), path) ?? throw new TvException(TvErrorId.UnsupportedFormat, "It is not a picture in any format that TvDenoise knows.");
        Size = _codec.Measure(_file);
        Fail.Unless(Size.Pixels > 0, "its header gives it no pixels");
        Size.RequireAtMost(maxPixels);
        MachineMemory.Require(Size.Bytes);
    }

    public ImageSize Size { get; }

    public static ImageReader Open(string path, long maxPixels) => Guard(() => Open(path, OpenFile(path), maxPixels));

    public static TvImage Read(string path, long maxPixels, Workers workers)
    {
        using ImageReader reader = Open(path, maxPixels);
        return reader.Read(workers);
    }

    /// <summary>Takes over the stream.</summary>
    public static ImageReader Open(string path, Stream stream, long maxPixels)
    {
        try
        {
            return Guard(() => new ImageReader(path, stream, maxPixels));
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Whether a file found in a folder is a picture, sound or not, by its name or its content.</summary>
    public static bool IsPicture(string path)
    {
        if (SafeFile.IsTemporary(path))
            return false;
        try
        {
            // An empty file is not opened: it may be a pipe, which would block.
            if (Formats.Identify([], path) is null && new FileInfo(path).Length == 0)
                return false;
            using Stream stream = OpenFile(path);
            return Formats.Identify(new FileBytes(stream).Head(Formats.HeadLength), path) is not null;
        }
        catch (TvException)
        {
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            return false;
        }
    }

    public TvImage Read(Workers workers) => Guard(() =>
    {
        Decoded decoded = _codec.Read(_file, workers);
        return TvImage.Decoded(_path, decoded.Pages, new SourceFormat(_codec, decoded.Losses), decoded.Stack);
    });

    public void Dispose() => _stream.Dispose();

    private static Stream OpenFile(string path) =>
        new FileInfo(path).Length == 0 ? new MemoryStream() : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);

    private static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (TvException or OperationCanceledException or OutOfMemoryException))
        {
            // The libraries answer a damaged file with almost any type of exception.
            throw error switch
            {
                FileNotFoundException or DirectoryNotFoundException => new TvException(TvErrorId.PathNotFound, "The file does not exist.", error),
                EndOfStreamException => Fail.Corrupt(Fail.EndsEarly, error),
                IOException or UnauthorizedAccessException => new TvException(TvErrorId.ReadFailed, $"It could not be read: {error.Message}", error),
                NotSupportedException => Fail.Unsupported($"This form of the format ({error.Message.TrimEnd('.')})", error),
                IndexOutOfRangeException or ArgumentException or OverflowException or NullReferenceException => Fail.Corrupt("a size or an offset in it points outside its data", error),
                _ => Fail.Corrupt(error.Message, error),
            };
        }
    }
}

/// <summary>The format that a picture was read from, and what of its file was left behind.</summary>
internal sealed record SourceFormat(Codec Codec, IReadOnlyList<string> Losses);
