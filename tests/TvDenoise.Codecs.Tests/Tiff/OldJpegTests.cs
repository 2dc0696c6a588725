using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.HandTiff;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class OldJpegTests
{
    private static readonly TvImage Color = TvImage.FromSamples(
        "a", Width, Height, 8, [.. Enumerable.Range(0, 3).SelectMany(Noisy).Select(sample => (int)sample)]);

    public static TheoryData<string> OldJpegForms => ["whole", "in the strip", "headers apart", "tags"];

    [Theory]
    [MemberData(nameof(OldJpegForms))]
    public void Old_style_JPEG_gives_the_pixels_of_its_stream(string form)
    {
        byte[] jpeg = Write(Color, ".jpg");
        Assert.Equal(Read("a.jpg", jpeg).AllSamples(), OldJpeg(form, jpeg).Read().AllSamples());
    }

    [Theory]
    [MemberData(nameof(OldJpegForms))]
    public void Old_style_JPEG_that_is_cut_short_is_corrupt(string form) =>
        Assert.Equal(TvErrorId.CorruptImage, OldJpeg(form, Write(Color, ".jpg")[..^100]).Refusal().Id);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Without_a_count_of_channels_the_stream_tells(int channels)
    {
        byte[] jpeg = Write(Samples.Waves(Width, Height, channels), ".jpg");
        TvImage image = Of(jpeg, Shorts(Tag.Compression, 6), Shorts(Tag.Photometric, 6)).Read();
        Assert.Equal(Read("a.jpg", jpeg).AllSamples(), image.AllSamples());
    }

    [Theory]
    [InlineData(new[] { 16, 235, 128, 240, 128, 240 }, 40)]
    [InlineData(new[] { 0, 255, 128, 255, 128, 255 }, 50)]
    [InlineData(new[] { 0, 255, 0, 255, 0, 255 }, 50)]
    public void Reference_black_and_white_are_followed_if_they_are_those_of_YCbCr(int[] ends, double grey)
    {
        var flat = TvImage.FromSamples("a", Width, Height, 8, [.. Enumerable.Repeat(50, 3 * Pixels)]);
        Field ratios = new(Tag.ReferenceBlackWhite, TiffEntry.Rational, 6, Words([.. ends.SelectMany(end => new[] { end, 1 })]));
        foreach (Field reference in new[] { ratios, Longs(Tag.ReferenceBlackWhite, ends) })
        {
            TvImage image = Of(Write(flat, ".jpg"), Shorts(Tag.Compression, 6), Shorts(Tag.Photometric, 6), reference).Read();
            Assert.Equal([grey], image.AllSamples().Distinct());
        }
    }

    private static HandTiff OldJpeg(string form, byte[] jpeg)
    {
        var file = new HandTiff();
        int start = file.Put(jpeg);
        var tables = new Dictionary<int, int>();
        int headersLength = FindTables(jpeg, start, tables);
        Field[] Stream(int length) => [Longs(Tag.OldJpegOffset, start), Longs(Tag.OldJpegLength, length)];
        Field[] fields = form switch
        {
            "whole" => Stream(jpeg.Length),
            "headers apart" => Stream(headersLength),
            "tags" =>
            [
                Longs(Tag.OldJpegQuantizationTables, tables[0xDB00], tables[0xDB01], tables[0xDB01]),
                Longs(Tag.OldJpegDcTables, tables[0xC400], tables[0xC401], tables[0xC401]),
                Longs(Tag.OldJpegAcTables, tables[0xC410], tables[0xC411], tables[0xC411]),
                Shorts(Tag.YCbCrSubsampling, 1, 1),
            ],
            _ => [],
        };
        int skipped = form == "in the strip" ? 0 : headersLength;
        return file.Page(
            start + skipped,
            jpeg.Length - skipped,
            [Shorts(Tag.Compression, 6), Shorts(Tag.Photometric, 6), Shorts(Tag.SamplesPerPixel, 3), .. fields]);
    }

    /// <summary>Notes where each table will be in the file, by its marker and its id.</summary>
    /// <returns>Where in the stream the coded data starts.</returns>
    private static int FindTables(byte[] jpeg, int start, Dictionary<int, int> tables)
    {
        for (int at = 2; ;)
        {
            int marker = jpeg[at + 1];
            int end = at + 2 + jpeg.Big(at + 2, 2);
            if (marker == 0xDA)
                return end;
            for (int table = at + 4; marker is 0xDB or 0xC4 && table < end;)
            {
                tables[(marker << 8) | jpeg[table]] = start + table + 1;
                table += marker == 0xDB ? 65 : 17 + jpeg.Slice(table + 1, 16).Sum(count => count);
            }

            at = end;
        }
    }
}
