using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Makes MetaMorph's (STK) tags whole, so that they can be written at another place.</summary>
/// <remarks>They are longer than their counts say, and point all over the file.</remarks>
internal sealed class MetaMorph(FileBytes file, Coverage coverage, Action<string> warn)
{
    private const int Word = 4;

    /// <summary>A distance, and the date and time of making and of the last change.</summary>
    private const int BytesPerPlane = 6 * Word;

    private const int LookUpTableLength = 3 * 256;

    /// <summary>So that many tags that share their values cannot fill the memory.</summary>
    private long _budget = 2 * file.Length;

    /// <summary>How a setting's value is stored.</summary>
    private enum Kind
    {
        Unknown,

        /// <summary>A number that stands where the other kinds have their offset.</summary>
        Inline,

        Number,
        Pair,
        Text,
        Property,
        LookUpTable,
        NumberPerPlane,
        PairPerPlane,
        TwoPairsPerPlane,
        TextPerPlane,
    }

    /// <summary>How many planes follow each other from the directory's first strip on.</summary>
    public static long PlaneCount(TiffDirectory tags) =>
        tags.Entries.TryGetValue(Tag.MetaMorphPlanes, out TiffEntry? entry)
        && entry.Type == TiffEntry.Rational ? entry.Count : 1;

    public static bool IsOwnTag(int tag) =>
        tag is >= Tag.MetaMorphSettings and <= Tag.MetaMorphPlaneSettings;

    /// <summary>For tags that count other planes than the file has.</summary>
    public void Drop(TiffDirectory tags)
    {
        tags.Remove(IsOwnTag);
        WarnOfLoss();
    }

    public void Complete(TiffDirectory tags)
    {
        long planes = PlaneCount(tags);
        Complete(tags, Tag.MetaMorphPlanes, TiffEntry.Rational, entry =>
            entry with { Data = Read(entry.Offset, planes * BytesPerPlane) });
        Complete(tags, Tag.MetaMorphSettings, TiffEntry.Long, entry => Settings(entry, planes));
        Complete(tags, Tag.MetaMorphPlaneSettings, TiffEntry.Long, entry =>
            PlaneSettings(entry, planes));
    }

    /// <summary>By the numbers of the STK format.</summary>
    private static Kind KindOf(long id) => id switch
    {
        <= 3 or (>= 8 and <= 15) or (>= 18 and <= 20) or 26 or 27 or 47 => Kind.Inline,
        51 or 54 or 55 or 56 or 59 or 60 or 61 or 64 or 65 => Kind.Inline,
        >= 42 and <= 45 => Kind.Number,
        4 or 5 or 16 or 17 or (>= 21 and <= 24) or 38 or 39 or 46 => Kind.Pair,
        52 or 53 or 57 or 58 or 62 or 63 => Kind.Pair,
        6 or 7 or 25 => Kind.Text,
        36 or 49 => Kind.Property,
        50 => Kind.LookUpTable,
        41 => Kind.NumberPerPlane,
        40 => Kind.PairPerPlane,
        28 or 29 => Kind.TwoPairsPerPlane,
        37 => Kind.TextPerPlane,
        _ => Kind.Unknown,
    };

    private void Complete(TiffDirectory tags, int tag, int type, Func<TiffEntry, TiffEntry> complete)
    {
        if (!tags.Entries.TryGetValue(tag, out TiffEntry? entry) || entry.Type != type)
            return;
        try
        {
            Fail.Unless(!tags.BigEndian, "MetaMorph's tags are in the wrong byte order");
            tags.Entries[tag] = complete(entry with { StatedCount = entry.Count });
        }
        catch (TvException) when (tag != Tag.MetaMorphPlanes || entry.Count == 1)
        {
            // Programs that copy the tags leave their offsets behind.
            tags.Entries.Remove(tag);
            WarnOfLoss();
        }
    }

    /// <summary>Pairs of an id and a number or an offset. The values are put after them.</summary>
    private TiffEntry Settings(TiffEntry entry, long planes)
    {
        byte[] pairs = Read(entry.Offset, entry.Count * 2 * Word);
        var settings = new List<(long Id, long Field, byte[]? Value)>();
        for (int at = 0; at < pairs.Length; at += 2 * Word)
        {
            long id = pairs.Number(at, Word, bigEndian: false);
            long field = pairs.Number(at + Word, Word, bigEndian: false);
            Kind kind = KindOf(id);
            if (kind == Kind.Inline || field == 0)
                settings.Add((id, field, null));
            else if (kind == Kind.Unknown)
                WarnOfLoss();
            else
                settings.Add((id, field, Read(field, LengthOf(kind, field, planes))));
        }

        Fail.Unless(settings.Count > 0, "it has no setting that we know");
        var table = new List<byte>();
        var values = new List<byte>();
        var places = new List<int>();
        foreach (var (id, field, value) in settings)
        {
            table.AddRange(Bytes.Little(id, Word));
            if (value is not null)
                places.Add(table.Count);
            long offset = (settings.Count * 2 * Word) + values.Count;
            table.AddRange(Bytes.Little(value is null ? field : offset, Word));
            values.AddRange(value ?? []);
        }

        return new TiffEntry(entry.Type, [.. table, .. values])
        {
            StatedCount = settings.Count,
            InnerOffsets = new InnerOffsets(places, BigEndian: false),
        };
    }

    /// <summary>Ids of 16 bits, each followed by its value, up to the id 0.</summary>
    private TiffEntry PlaneSettings(TiffEntry entry, long planes)
    {
        long end = entry.Offset;
        while (NumberAt(end, 2) is not 0 and var id)
        {
            if (KindOf(id) == Kind.Unknown)
            {
                WarnOfLoss();
                break;
            }

            end += 2 + LengthOf(KindOf(id), end + 2, planes);
        }

        // Other readers take the count at its word, so there must be that many bytes.
        byte[] data = Read(entry.Offset, end - entry.Offset);
        Array.Resize(ref data, (int)Math.Max(data.Length + 2, entry.Count * Word));
        return entry with { Data = data };
    }

    private long LengthOf(Kind kind, long at, long planes) => kind switch
    {
        Kind.Pair => 2 * Word,
        Kind.Text => TextsLength(at, 1),
        Kind.Property => PropertyLength(at),
        Kind.LookUpTable => LookUpTableLength,
        Kind.NumberPerPlane => planes * Word,
        Kind.PairPerPlane => planes * 2 * Word,
        Kind.TwoPairsPerPlane => planes * 4 * Word,
        Kind.TextPerPlane => TextsLength(at, planes),
        _ => Word,
    };

    private long TextsLength(long at, long count)
    {
        long end = at;
        for (long index = 0; index < count; index++)
            end += Word + NumberAt(end, Word);
        return end - at;
    }

    /// <summary>A short text for the name, flags, a type, and a ratio or a short text.</summary>
    private long PropertyLength(long at)
    {
        const int RatioType = 1;
        long type = at + 1 + NumberAt(at, 1) + Word;
        long value = type + 1;
        long valueLength = NumberAt(type, 1) == RatioType ? 2 * Word : 1 + NumberAt(value, 1);
        return value + valueLength - at;
    }

    private long NumberAt(long at, int size) => Spend(at, size).Number(0, size, bigEndian: false);

    private byte[] Read(long at, long length)
    {
        byte[] bytes = Spend(at, length);
        coverage.Add(at, length);
        return bytes;
    }

    private byte[] Spend(long at, long length)
    {
        file.Require(at, length);
        _budget -= length;
        Fail.Unless(_budget >= 0, "its tags overlap");
        return file.Read(at, length);
    }

    private void WarnOfLoss() =>
        warn("Some of MetaMorph's settings could not be moved, and were left out.");
}
