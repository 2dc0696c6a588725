using UglyToad.PdfPig.Tokens;

namespace TvDenoise.Codecs.Pdf;

/// <summary>A stream that holds other objects, unpacked.</summary>
internal sealed class ObjectStream
{
    private const string Invalid = "an object stream in it is invalid";

    private readonly byte[] _text;
    private readonly Dictionary<long, Extent> _members = [];

    public ObjectStream(PdfValue stream, byte[] text)
    {
        _text = text;
        long count = stream["N"].Number ?? -1;
        long first = stream["First"].Number ?? -1;
        Fail.Unless(count >= 0 && count <= first && first <= text.Length, Invalid);

        var lexer = new PdfLexer(text.Slice(0, (int)first));
        var places = new List<(long Number, long Start)>();
        while (places.Count < count)
        {
            long number = lexer.NextNumber() ?? -1;
            long offset = lexer.NextNumber() ?? -1;
            Fail.Unless(number is >= 0 and < int.MaxValue && offset >= 0 && offset <= text.Length - first, Invalid);
            places.Add((number, first + offset));
        }

        Numbers = [.. places.Select(place => place.Number)];
        long end = text.Length;
        foreach (var (number, start) in places.OrderByDescending(place => place.Start))
        {
            _members[number] = new Extent(start, end);
            end = start;
        }
    }

    /// <summary>Of its objects, in order.</summary>
    public long[] Numbers { get; }

    public IToken? Read(long number) => _members.TryGetValue(number, out Extent member)
        ? new PdfLexer(_text.Slice((int)member.Start, (int)member.Length)).NextValue()
        : null;
}
