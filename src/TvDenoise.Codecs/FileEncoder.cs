using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>A page that is ready to be added to its file.</summary>
internal sealed record EncodedPage(int Number, Action AddToFile);

/// <summary>Writes a file whose pages are encoded on any thread, and appended in any order.</summary>
internal sealed class FileEncoder
{
    /// <summary>A folder of outputs that grow more than this may fill a disk unnoticed.</summary>
    private const double MostGrowth = 3;

    private readonly Codec _codec;
    private readonly Stream _target;
    private readonly WriteContext _context;
    private readonly SourceFormat? _source;
    private readonly IPageEncoder? _pageEncoder;
    private readonly HashSet<string> _warnings = [];
    private readonly SortedDictionary<int, Page> _heldPages = [];
    private readonly HashSet<int> _appended = [];

    /// <param name="target">It must be able to seek.</param>
    /// <param name="source">Null for pages that were not read from a file.</param>
    public FileEncoder(
        Codec codec, Stream target, WriteContext context, SourceFormat? source, int pageCount)
    {
        _codec = codec;
        _target = target;
        _source = source;
        _context = context with { Warn = warning => WarnOnce(warning, context.Warn) };
        PageCount = codec.Holds.HasFlag(Holds.Pages) ? pageCount : 1;

        WarnOfLosses();
        if (PageCount < pageCount)
        {
            _context.Warn(
                $"{codec.Name} holds one page, so only the first of {pageCount} pages was saved.");
        }

        _pageEncoder = codec.BeginPages(target, PageCount, _context);
    }

    /// <summary>How many pages the file will have. Later ones are ignored.</summary>
    public int PageCount { get; }

    /// <summary>False for a format whose pages are all held until <see cref="Finish"/>.</summary>
    public bool IsPageWise => _pageEncoder is not null;

    /// <summary>Encodes a picture that is whole in memory.</summary>
    public static void WriteWhole(TvImage image, Codec codec, Stream target, WriteContext context)
    {
        var encoder = new FileEncoder(codec, target, context, SourceFormat.Of(image), image.PageCount);
        for (int number = 0; number < encoder.PageCount; number++)
            encoder.Append(encoder.Encode(image.Pages[number], number));
        encoder.Finish();
    }

    public EncodedPage Encode(Page page, int number)
    {
        if (number >= PageCount)
            return new EncodedPage(number, () => { });
        Page fitted = PageFitter.Fit(page, _source?.Codec, _codec, _context);
        Action addToFile = _pageEncoder?.Encode(fitted, number) ?? (() => _heldPages.Add(number, fitted));
        return new EncodedPage(number, addToFile);
    }

    public void Append(EncodedPage page)
    {
        if (page.Number >= PageCount)
            return;
        lock (_appended)
        {
            if (!_appended.Add(page.Number))
                throw new InvalidOperationException($"Page {page.Number} came twice.");
            page.AddToFile();
        }
    }

    public void Finish()
    {
        if (_appended.Count < PageCount)
            throw new InvalidOperationException($"Only {_appended.Count} of {PageCount} pages came.");

        // Reading the pages may have shown defects that the headers did not.
        WarnOfLosses();
        if (_pageEncoder is not null)
            _pageEncoder.Finish();
        else
            _codec.Write(new TvImage("", null, [.. _heldPages.Values]) { Metadata = _source }, _target, _context);
        WarnOfGrowth();
    }

    private void WarnOfGrowth()
    {
        if (_source is not { Length: > 0 } || _source.Codec != _codec)
            return;
        double growth = (double)_target.Length / _source.Length;
        if (growth <= MostGrowth)
            return;
        string size = FormattableString.Invariant($"The output is {growth:F1} times as large as its source.");
        _context.Warn($"{size} {_codec.RemedyForGrowth(_context)}");
    }

    private void WarnOfLosses()
    {
        foreach (string loss in _source?.Losses ?? [])
            _context.Warn(loss);
    }

    private void WarnOnce(string warning, Action<string> warn)
    {
        lock (_warnings)
        {
            if (_warnings.Add(warning))
                warn(warning);
        }
    }
}
