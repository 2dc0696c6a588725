using TvDenoise.Codecs.Jpeg;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Encodes pages into a file, and begins it only when a copy of the source will not do.</summary>
internal sealed class PageSaver
{
    private readonly IPageSource _source;
    private readonly SafeFile _file;
    private readonly Work _work;
    private readonly Codec _codec;
    private readonly int? _quality;

    /// <summary>The unchanged pages that came before the first changed one.</summary>
    private readonly List<int> _putOff = [];

    private readonly object _beginning = new();
    private volatile FileEncoder? _writer;

    public PageSaver(IPageSource source, SafeFile file, WriteOptions options, Work work)
    {
        _source = source;
        _file = file;
        _work = work;
        _quality = options.Quality;
        Pages = source.Open(work.Workers);
        _codec = options.CodecFor(Pages.Header, file.Path);
    }

    /// <summary>Those of the source.</summary>
    public PageSet Pages { get; }

    public bool HasBegun => _writer is not null;

    private SourceFormat? SourceFormat => Pages.Header.Metadata as SourceFormat;

    /// <summary>Takes a page on any thread.</summary>
    /// <returns>What is left to do in the page's turn.</returns>
    public Action Receive(DenoisedPage page, bool mayBeCopied)
    {
        if (_writer?.Encode(page.Result, page.Number) is { } encoded)
            return () => Append(encoded);

        bool isAsInSource = mayBeCopied && page.IsUnchanged && KeepsCoding(page.Noisy);
        return () =>
        {
            if (isAsInSource && !HasBegun)
                _putOff.Add(page.Number);
            else
                CatchUpAndAppend(page);
        };
    }

    public void WriteSourcePages(int[] numbers, bool tellsProgress)
    {
        _work.InOrder(numbers.Length, index => Encode(numbers[index]), encoded =>
        {
            Append(encoded);
            if (tellsProgress)
                _work.Advance(1, Pages.Count);
        });

        EncodedPage Encode(int number)
        {
            // Read first, so that a file whose first page is bad does not even make a folder.
            Page page = Pages.Read(number, _work.Workers);
            return Begin().Encode(page, number);
        }
    }

    public void Finish() => _file.Write(_ => Begin().Finish());

    private bool KeepsCoding(Page page)
    {
        // Only a JPEG tells its quality.
        bool keepsQuality = _quality is null || !_codec.HasQuality || _quality == JpegCodec.QualityOf(page);
        return keepsQuality && _codec == SourceFormat?.Codec;
    }

    private void CatchUpAndAppend(DenoisedPage page)
    {
        int[] earlier = [.. _putOff];
        _putOff.Clear();
        WriteSourcePages(earlier, tellsProgress: false);
        Append(Begin().Encode(page.Result, page.Number));
    }

    private FileEncoder Begin()
    {
        lock (_beginning)
            return _writer ??= NewWriter();
    }

    private FileEncoder NewWriter()
    {
        var context = new WriteContext(_quality, _work.Warn, _work.Workers);
        FileEncoder? writer = null;
        _file.Write(stream => writer = new FileEncoder(_codec, stream, context, SourceFormat, Pages.Count));
        if (writer is { IsPageWise: false, PageCount: > 1 })
            _source.RequireRoomFor(_source.Size);
        return writer!;
    }

    private void Append(EncodedPage page) => _file.Write(_ => _writer!.Append(page));
}
