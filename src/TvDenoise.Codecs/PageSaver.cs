using System.Collections.Concurrent;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Encodes an operation's pages into a file, and begins it only when a copy will not do.</summary>
internal sealed class PageSaver : IFileSink
{
    private readonly IPageSource _source;
    private readonly SafeFile _file;
    private readonly Work _work;
    private readonly Codec _codec;
    private readonly WriteContext _context;
    private readonly bool _mayCopy;

    /// <summary>The unchanged pages that came before the first changed one.</summary>
    private readonly List<int> _putOff = [];

    private readonly ConcurrentDictionary<int, EncodedPage> _prepared = new();
    private readonly object _beginning = new();
    private volatile FileEncoder? _encoder;

    public PageSaver(IPageSource source, PageOperation operation, SafeFile file, WriteOptions options, Work work)
    {
        _source = source;
        _file = file;
        _work = work;
        _context = new WriteContext(options.Quality, work.Warn, work.Workers)
        {
            IsFormatNamed = options.Format is not null,
        };
        Pages = source.Open(work.Workers);
        _codec = options.CodecFor(Pages.Header, file.Path, operation.IsBilevel);
        _mayCopy = operation.KeepsUnchangedFile && source is ImageFile && _codec == SourceFormat?.Codec;
    }

    /// <summary>Those of the source.</summary>
    public PageSet Pages { get; }

    public bool HasBegun => _encoder is not null;

    private SourceFormat? SourceFormat => Pages.Header.Metadata as SourceFormat;

    public void Prepare(WorkedPage page)
    {
        if (HasBegun || !IsAsInSource(page))
            _prepared[page.Number] = Begin().Encode(page.Result, page.Number);
    }

    public void Append(WorkedPage page)
    {
        if (!_prepared.TryRemove(page.Number, out EncodedPage? encoded))
        {
            _putOff.Add(page.Number);
            return;
        }

        CatchUp();
        Append(encoded);
    }

    public void Finish()
    {
        if (!HasBegun)
            return;
        CatchUp();
        _file.Write(_ => Begin().Finish());
    }

    private bool IsAsInSource(WorkedPage page) =>
        _mayCopy && page.IsUnchanged && !_codec.ChangesQualityOf(page.Source, _context);

    /// <summary>Reads the pages that were put off again, since holding them would take memory without bound.</summary>
    private void CatchUp()
    {
        EncodedPage Encode(int number) => Begin().Encode(Pages.Read(number, _work.Workers), number);
        _work.InOrder(_putOff.Count, index => Encode(_putOff[index]), Append);
        _putOff.Clear();
    }

    private FileEncoder Begin()
    {
        lock (_beginning)
            return _encoder ??= NewEncoder();
    }

    private FileEncoder NewEncoder()
    {
        FileEncoder? encoder = null;
        _file.Write(stream => encoder = new FileEncoder(_codec, stream, _context, SourceFormat, Pages.Count));
        if (encoder is { IsPageWise: false, PageCount: > 1 })
            _source.RequireRoomFor(_source.Size);
        return encoder!;
    }

    private void Append(EncodedPage page) => _file.Write(_ => _encoder!.Append(page));
}
