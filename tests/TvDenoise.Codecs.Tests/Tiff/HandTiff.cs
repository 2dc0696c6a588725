using System.Text;
using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tests;

/// <summary>A little-endian TIFF that is laid out by hand, without the product's writer.</summary>
internal sealed class HandTiff
{
    public const int Width = 32;
    public const int Height = 16;
    public const int Pixels = Width * Height;

    private readonly List<byte> _bytes = [.. "II*\0\0\0\0\0"u8];
    private int _link = 4;

    public int Length => _bytes.Count;

    public static Field Shorts(int tag, params int[] values) =>
        new(tag, TiffEntry.Short, values.Length, [.. values.SelectMany(value => Bytes.Little(value, 2))]);

    public static Field Longs(int tag, params int[] values) => new(tag, TiffEntry.Long, values.Length, Words(values));

    public static Field Text(int tag, string text) =>
        new(tag, TiffEntry.Ascii, text.Length + 1, Encoding.ASCII.GetBytes(text + '\0'));

    public static Field Blob(int tag, byte[] data) => new(tag, TiffEntry.Undefined, data.Length, data);

    /// <summary>A field whose values are at an offset, whatever is there.</summary>
    public static Field At(int tag, int type, int count, int offset) => new(tag, type, count, Words(offset));

    public static byte[] Words(params int[] values) => [.. values.SelectMany(value => Bytes.Little(value, 4))];

    /// <summary>A step from dark to light, with noise.</summary>
    public static byte[] Noisy(int seed = 0)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, Pixels).Select(pixel => (byte)(Clean(pixel) + random.Next(-12, 13)))];
    }

    public static int Clean(int pixel) => pixel % Width < Width / 2 ? 60 : 180;

    /// <summary>A file of one page, whose strip comes first.</summary>
    public static HandTiff Of(byte[] strip, params Field[] fields) => new HandTiff().Page(strip, fields);

    /// <summary>The directories of a file that the product wrote.</summary>
    public static TiffDirectory[] TagsOf(byte[] file) =>
        [.. new TiffParser(new FileBytes(new MemoryStream(file)), Assert.Fail).Pages()];

    public int Put(params byte[] data)
    {
        _bytes.AddRange(new byte[Length % 2]);
        _bytes.AddRange(data);
        return Length - data.Length;
    }

    public HandTiff Page(byte[] strip, params Field[] fields) => Page(Put(strip), strip.Length, fields);

    /// <summary>Grey of 8 bits, except where the fields say otherwise.</summary>
    public HandTiff Page(int stripAt, int stripLength, params Field[] fields)
    {
        Field[] usual =
        [
            Longs(Tag.Width, Width),
            Longs(Tag.Height, Height),
            Shorts(Tag.BitsPerSample, 8),
            Shorts(Tag.Photometric, 1),
            Longs(Tag.StripOffsets, stripAt),
            Longs(Tag.StripLengths, stripLength),
        ];
        int start = Directory([.. usual.ExceptBy(fields.Select(field => field.Tag), field => field.Tag), .. fields]);
        _bytes.RemoveRange(_link, 4);
        _bytes.InsertRange(_link, Words(start));
        _link = Length - 4;
        return this;
    }

    public int Directory(params Field[] fields)
    {
        var table = new List<byte>(Bytes.Little(fields.Length, 2));
        foreach (Field field in fields.OrderBy(field => field.Tag))
        {
            byte[] value = field.Data.Length > 4 ? Words(Put(field.Data)) : field.Data;
            table.AddRange([.. Bytes.Little(field.Tag, 2), .. Bytes.Little(field.Type, 2), .. Words(field.Count)]);
            table.AddRange([.. value, .. new byte[4 - value.Length]]);
        }

        return Put([.. table, .. Words(0)]);
    }

    public byte[] ToArray() => [.. _bytes];

    public TvImage Read() => TestFiles.Read("hand.tif", ToArray());

    public TvException Refusal() => Assert.Throws<TvException>(Read);

    public sealed record Field(int Tag, int Type, int Count, byte[] Data);
}

/// <summary>A picture saved in its own format, with what was said of it.</summary>
internal sealed class Saved
{
    public Saved(TvImage image, string extension = null, int? quality = null) =>
        File = TestFiles.Write(image, extension, Warnings, quality);

    public byte[] File { get; }

    public List<string> Warnings { get; } = [];

    public TiffDirectory Tags => HandTiff.TagsOf(File)[0];

    public TvImage Image => TestFiles.Read("saved", File);

    public string Description => Encoding.UTF8.GetString(Tags.Data(Tag.Description)).TrimEnd('\0');

    public void AssertWarnsOf(string subject) => Assert.Contains(Warnings, warning => warning.Contains(subject));
}
