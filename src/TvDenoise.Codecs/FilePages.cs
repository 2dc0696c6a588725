using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>The pages of an open file, to be read in any order and from several threads.</summary>
internal sealed class FilePages(Codec codec, IPageDecoder decoder, long fileLength)
{
    private readonly object _rangeGate = new();
    private FloatRange? _range;

    public IPageDecoder Decoder => decoder;

    public int Count => Infos.Count;

    public IReadOnlyList<PageInfo> Infos => decoder.Infos;

    public StackLayout? Stack => decoder.Stack;

    public SourceFormat Source { get; } =
        new(codec, decoder.Losses) { HasUnreadData = decoder.HasUnreadData, Length = fileLength };

    /// <summary>The first float page costs a pass over all, since they share one range.</summary>
    public Page Read(int number, Workers workers)
    {
        Page page = Decode(number, workers);
        if (!page.Type.IsFloat)
            return page;
        lock (_rangeGate)
            _range ??= FindRange(other => other == number ? page : Decode(other, workers));
        return page with { Range = _range };
    }

    private Page Decode(int number, Workers workers) =>
        ReadFaults.Guard(() => decoder.Decode(number, workers));

    private FloatRange FindRange(Func<int, Page> pageAt)
    {
        var census = new FloatCensus();
        for (int number = 0; number < Count; number++)
        {
            if (!Infos[number].Type.IsFloat)
                continue;
            Page page = pageAt(number);
            census.Add(page.Colors, page.NoData);
        }

        FloatRange range = census.Range(out long strays);
        if (strays > 0)
        {
            decoder.Losses.Add(
                $"{strays} sample(s) lie far outside the range of the rest. They count as "
                + "missing, and keep their values.");
        }

        return range;
    }
}
