using System.Collections.Concurrent;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Pdf;

/// <summary>Puts an operation's pages in the places of a PDF's pictures. Only a change begins a file.</summary>
internal sealed class PdfSaver : IFileSink
{
    /// <summary>What the pictures may add to the file's length: a half, less a margin for the rest.</summary>
    private const double MostGrowth = 0.45;

    private readonly PdfDecoder _source;
    private readonly bool _readsSource;
    private readonly SafeFile _file;
    private readonly WriteContext _context;
    private readonly PdfWriter _writer;
    private readonly ConcurrentDictionary<int, CodedPicture> _prepared = new();
    private readonly SortedSet<int> _pagesLeft = [];
    private readonly SortedSet<int> _pagesInPalette = [];

    /// <summary>The factor by which every picture could grow.</summary>
    private readonly double _fairGrowth;

    /// <summary>The bytes that may still be added. Pictures take from it in their order.</summary>
    private double _room;

    /// <param name="readsSource">False for pages that are in memory, and may have been changed there.</param>
    public PdfSaver(PdfDecoder source, bool readsSource, SafeFile file, WriteContext context)
    {
        if (source.File.IsSigned)
        {
            throw PdfFile.Refusal(
                "It is signed, and any change would break the signature. `Format` Tiff saves its pictures alone.");
        }

        _source = source;
        _readsSource = readsSource;
        _file = file;
        _context = context;
        _writer = new PdfWriter(source.File);
        _room = MostGrowth * source.File.Objects.File.Length;
        _fairGrowth = 1 + (_room / source.Pictures.Sum(picture => picture.StoredLength));
    }

    public bool HasBegun => _writer.HasBegun;

    public void Prepare(WorkedPage page)
    {
        if (_readsSource && page.IsUnchanged)
            return;
        PdfPicture picture = _source.Pictures[page.Number];
        Page result = FitDepth(page.Result, picture.Info.Type);
        Page stored = _readsSource && page.Source.Type == picture.Info.Type
            ? page.Source
            : ReadFaults.Guard(() => _source.Decode(page.Number, _context.Workers));
        if (result.HasColorsOf(stored))
            return;

        _prepared[page.Number] = new PictureCoder(picture, _context).Code(result, _fairGrowth * picture.StoredLength);
    }

    public void Append(WorkedPage page)
    {
        if (!_prepared.TryRemove(page.Number, out CodedPicture? coded))
            return;
        PdfPicture picture = _source.Pictures[page.Number];

        // Whoever gives a quality has chosen the size.
        bool isSizeChosen = _context.Quality is not null && picture.Jpeg is not null;
        long growth = isSizeChosen ? 0 : coded.Length - picture.StoredLength;
        if (growth > _room)
        {
            _pagesLeft.UnionWith(picture.Placement!.Pages);
            return;
        }

        _room -= growth;
        if (picture.Colors.IsPainted && coded.Colors is null)
            _pagesInPalette.UnionWith(picture.Placement!.Pages);
        _file.Write(stream => _writer.Replace(picture.Object, coded, stream));
        foreach (string defect in picture.Defects)
            _context.Warn(defect);
    }

    public void Finish()
    {
        if (_source.PassedOver is { } passedOver)
            _context.Warn(passedOver);
        WarnOf(_pagesLeft, "The result would make the file too large, so the picture stays as it was.");
        WarnOf(_pagesInPalette, "Full colour would make the file too large, so the result has the picture's palette.");
        if (!HasBegun)
            return;

        if (_source.File.IsRepaired)
            _context.Warn("Its cross-references were wrong. Its objects were searched for, and listed anew.");
        if (_source.File.StrayBytes > 0)
            _context.Warn($"{_source.File.StrayBytes} stray byte(s) before or after the PDF were left out.");
        _file.Write(stream => _writer.Finish(stream, _context.Workers.Token));
    }

    private void WarnOf(SortedSet<int> pages, string warning)
    {
        if (pages.Count > 0)
            _context.Warn($"On {LeftPictures.Name(pages)}: {warning}");
    }

    /// <summary>A picture keeps its depth, unless it has become bilevel. PDF before 1.5 has no 16 bits.</summary>
    private Page FitDepth(Page page, SampleType own)
    {
        if (page.Type == own || page.Type.MaxLevel == 1)
            return page;
        _context.Warn($"A picture in a PDF keeps its bit depth: {page.Type} samples were scaled to {own} ones.");
        return page.ConvertTo(own);
    }
}
