using TvDenoise.Imaging;
using UglyToad.PdfPig.Tokens;

namespace TvDenoise.Codecs.Pdf;

/// <summary>A PDF that is whole and not encrypted, and whose every object has been found.</summary>
internal sealed class PdfFile
{
    public const string CutShort = "it is cut short";

    private const int HeaderLength = 8;

    /// <summary>Some scanners fill the file's last block with zeros.</summary>
    private const int LongestPadding = 1 << 20;

    /// <summary>Viewers look this far for the header and the end marker.</summary>
    private const int LongestStray = 1024;

    private readonly List<PdfObject> _pictures = [];

    public PdfFile(FileBytes file)
    {
        Fail.Unless(file.Length > 0, "it is empty");
        long origin = file.IndexOf(PdfCodec.Signature, new Extent(0, Math.Min(LongestStray, file.Length)))
            ?? throw Fail.Corrupt("its name says PDF, but it is none");
        var (newest, strayBytes) = ReadEnd(file);
        Header = file.Read(origin, HeaderLength);
        StrayBytes = origin + strayBytes;

        IsRepaired = new XrefChain(file, origin).Read(newest) is not { } stated || !TryUse(file, stated);
        if (IsRepaired)
            Use(file, new ObjectScan(file).Read());
    }

    /// <summary>Such as "%PDF-1.4".</summary>
    public byte[] Header { get; }

    public CrossReferences References { get; private set; } = null!;

    public PdfObjects Objects { get; private set; } = null!;

    public Trailer Trailer => References.Trailer!;

    public PdfValue Catalog => new PdfValue(Objects, Trailer.Entries)["Root"];

    /// <summary>Every picture, whether a page draws it or not.</summary>
    public IEnumerable<PdfValue> Pictures => _pictures.Select(picture => new PdfValue(Objects, picture));

    public bool IsSigned { get; private set; }

    /// <summary>Whether the objects had to be searched for.</summary>
    public bool IsRepaired { get; }

    /// <summary>Before the header and after the end marker, padding aside.</summary>
    public long StrayBytes { get; }

    public static TvException Refusal(string reason) => new(TvErrorId.UnsupportedFormat, reason);

    /// <summary>Whether a failure concerns only the stream that was being read.</summary>
    public static bool IsAboutData(TvException error) =>
        error.Id is TvErrorId.CorruptImage or TvErrorId.UnsupportedFormat;

    /// <summary>A file that is cut inside an update would otherwise be read as its older self.</summary>
    private static (long NewestSection, int StrayBytes) ReadEnd(FileBytes file)
    {
        ReadOnlySpan<byte> endMarker = "%%EOF"u8;
        ReadOnlySpan<byte> pointer = "startxref"u8;
        byte[] tail = file.Read(new Extent(Math.Max(0, file.Length - LongestPadding), file.Length));
        int marker = tail.AsSpan().LastIndexOf(endMarker);
        Fail.Unless(marker >= 0, CutShort);

        byte[] stray = Array.FindAll(tail.From(marker + endMarker.Length), value => !PdfLexer.IsSpace(value));
        Fail.Unless(stray.Length <= LongestStray && !MayBePdfText(stray), CutShort);

        int keyword = tail.AsSpan(0, marker).LastIndexOf(pointer);
        long? newest = keyword < 0 ? null : new PdfLexer(tail.From(keyword + pointer.Length)).NextNumber();
        return (newest ?? -1, stray.Length);
    }

    /// <summary>An update starts with a number, a comment or "xref", and "endstream" follows an attachment.</summary>
    private static bool MayBePdfText(byte[] stray) =>
        stray is [(>= (byte)'0' and <= (byte)'9') or (byte)'x' or (byte)'e' or (byte)'%', ..]
        || stray.AsSpan().IndexOf("obj"u8) >= 0;

    /// <summary>A signature's value may stand inside a field, or inside the catalogue's permissions.</summary>
    private static bool HoldsSignature(IToken? token) => token switch
    {
        DictionaryToken { Data: var keys } when keys.ContainsKey("ByteRange") && keys.ContainsKey("Contents") => true,
        DictionaryToken dictionary => dictionary.Data.Values.Any(HoldsSignature),
        ArrayToken array => array.Data.Any(HoldsSignature),
        _ => false,
    };

    /// <summary>A wrong offset looks like damage, also to the object that it cuts. True damage fails again.</summary>
    private bool TryUse(FileBytes file, CrossReferences references)
    {
        try
        {
            Use(file, references);
            return true;
        }
        catch (TvException error) when (error.Id == TvErrorId.CorruptImage)
        {
            return false;
        }
    }

    private void Use(FileBytes file, CrossReferences references)
    {
        references.RefuseIfEncrypted();
        References = references;
        Objects = new PdfObjects(file, references);
        _pictures.Clear();

        var inUse = references.Entries.Where(entry => entry.Value.Kind != EntryKind.Free);
        foreach (var entry in inUse.OrderBy(entry => entry.Value.Kind).ThenBy(entry => entry.Value.Place))
        {
            if (Objects.Read(entry.Key) is { } found)
                Note(found);
            else if (entry.Value.Kind == EntryKind.InFile)
                throw Fail.Corrupt("an object of it is missing");
        }
    }

    private void Note(PdfObject found)
    {
        IsSigned |= HoldsSignature(found.Value);
        if (found.Data is not null && new PdfValue(Objects, found)["Subtype"].Name == "Image")
            _pictures.Add(found);
    }
}
