using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.HandTiff;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class TiffCompressionTests
{
    private const string EndOfLine = "000000000001";

    /// <summary>4 white pixels and 4 black ones, in the codes of Group 3.</summary>
    private const string ShortLine = "1011" + "011";

    /// <summary>And then 24 white ones.</summary>
    private const string WholeLine = ShortLine + "0101000";

    [Fact]
    public void A_short_line_of_a_fax_is_read_with_a_warning()
    {
        var saved = new Saved(Fax(line => line == 5 ? ShortLine : WholeLine).Read());
        Assert.Equal(
            Enumerable.Range(0, Pixels).Select(pixel => pixel % Width / 4 == 1 ? 0.0 : 1),
            saved.Image.GetSamples());
        saved.AssertWarnsOf("lines of the fax");
    }

    [Fact]
    public void A_fax_that_breaks_off_or_is_garbled_throughout_is_corrupt()
    {
        Assert.Equal(TvErrorId.CorruptImage, Fax(_ => WholeLine, lines: Height - 2).Refusal().Id);
        Assert.Equal(TvErrorId.CorruptImage, Fax(_ => ShortLine).Refusal().Id);
    }

    [Fact]
    public void A_fax_whose_height_counts_its_last_mark_ends_in_a_white_line()
    {
        TvImage image = Fax(_ => WholeLine, lines: Height - 1).Read();
        Assert.Equal(Fax(_ => WholeLine).Read().GetSamples()[..^Width], image.GetSamples()[..^Width]);
        Assert.All(image.GetSamples()[^Width..], sample => Assert.Equal(1, sample));
        Assert.Contains("one line fewer", Assert.Single(image.Losses()));
    }

    [Fact]
    public void A_last_line_of_one_bit_is_a_line()
    {
        const string WhiteLine = "1" + "00011011";
        const string AsAbove = "0" + "1";
        string bits = EndOfLine + WhiteLine + string.Concat(Enumerable.Repeat(EndOfLine + AsAbove, Height - 1));
        Assert.Empty(Fax(bits, Longs(Tag.Group3Options, 1)).Read().Losses());
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(4, 2)]
    public void Fax_runs_of_every_length_survive(int compression, int seed)
    {
        // Each line is a white run and a black one, so every code word is used. Then comes noise.
        const int Wide = 5301;
        var random = new Random(seed);
        int[] runs = [.. Enumerable.Range(0, 64), .. Enumerable.Range(1, 82).Select(step => (64 * step) + seed), Wide];
        int[] samples =
        [
            .. runs.SelectMany(run => Enumerable.Range(0, 2 * Wide).Select(x => x % Wide < run ^ x < Wide ? 1 : 0)),
            .. Enumerable.Range(0, 10 * Wide).Select(_ => random.Next(2)),
        ];
        var image = TvImage.FromSamples("a", Wide, samples.Length / Wide, 1, samples);
        var rows = new SampleRows(1);
        int rowLength = (int)rows.Length(Wide, 1);
        var bits = new byte[rowLength * image.Height];
        for (int y = 0; y < image.Height; y++)
            rows.Pack(image.Pages[0].Colors, y * Wide, Wide, bits.AsSpan(y * rowLength));

        byte[] strip = FaxEncoder.Encode((Compression)compression, bits, Wide, image.Height);
        Field[] fields = [Shorts(Tag.BitsPerSample, 1), Shorts(Tag.Compression, compression)];
        byte[] file = Of(strip, [Longs(Tag.Width, Wide), Longs(Tag.Height, image.Height), .. fields]).ToArray();
        Assert.True(image.GetSamples().SequenceEqual(Read("a.tif", file, long.MaxValue).GetSamples()));
    }

    [Fact]
    public void Our_Group_4_is_that_of_libtiff()
    {
        static byte[] StripOf(byte[] file)
        {
            TiffDirectory tags = TagsOf(file)[0];
            return file.Slice((int)tags.Number(Tag.StripOffsets, 0), (int)tags.Number(Tag.StripLengths, 0));
        }

        Assert.Equal(StripOf(BytesOf("fax-runs.tif")), StripOf(Write(Read("fax-runs.tif"))));
    }

    [Fact]
    public void A_fax_needs_no_byte_count()
    {
        var saved = new Saved(Fax(_ => WholeLine, Height, Longs(Tag.StripLengths, 0)).Read());
        Assert.Equal(Fax(_ => WholeLine).Read().GetSamples(), saved.Image.GetSamples());
        saved.AssertWarnsOf("byte counts");
    }

    [Fact]
    public void A_Deflate_strip_with_a_wrong_checksum_is_corrupt()
    {
        byte[] strip = Noisy().Deflated();
        strip[^1] ^= 1;
        Assert.Equal(TvErrorId.CorruptImage, Of(strip, Shorts(Tag.Compression, (int)Compression.Deflate)).Refusal().Id);
    }

    [Fact]
    public void Zstd_stays_zstd_and_gains_a_checksum()
    {
        var saved = new Saved(Read("rgb8-zstd.tif"));
        Assert.Equal((int)Compression.Zstd, saved.Tags.Number(Tag.Compression, 0));
        saved.File[saved.Tags.Number(Tag.StripOffsets, 0) + saved.Tags.Number(Tag.StripLengths, 0) - 1] ^= 1;
        Samples.AssertCorrupt("a.tif", saved.File, "checksum");
    }

    [Fact]
    public void A_zstd_strip_may_be_blank_but_not_short()
    {
        Field zstd = Shorts(Tag.Compression, (int)Compression.Zstd);
        Assert.Equal(1000, Of(ZstdStrip.Pack(new byte[1000_000]), zstd, Longs(Tag.Width, 1000), Longs(Tag.Height, 1000)).Read().Width);
        Assert.Equal(TvErrorId.CorruptImage, Of(ZstdStrip.Pack(Noisy()[1..]), zstd).Refusal().Id);
    }

    [Fact]
    public void YCbCr_gives_the_colours_that_it_was_made_from()
    {
        TvImage image = Read("ycbcr.tif");
        for (int color = 0; color < 3; color++)
            Assert.Equal(Expected(8, color, 0), image.GetSamples(color), (a, b) => Math.Abs(a - b) <= 3);
    }

    [Fact]
    public void Subsampled_YCbCr_shares_its_colour_within_a_unit()
    {
        // Three pixels across and one down, in two units of 2 x 2: grey, and then red.
        byte[] units = [10, 200, 0, 0, 128, 128, 76, 0, 0, 0, 85, 255];
        TvImage image = Of(
            units,
            Longs(Tag.Width, 3),
            Longs(Tag.Height, 1),
            Shorts(Tag.SamplesPerPixel, 3),
            Shorts(Tag.Photometric, 6)).Read();
        Assert.Equal([10, 200, 254, 10, 200, 0, 10, 200, 0], image.AllSamples());
    }

    [Theory]
    [InlineData(Tag.Width, 0, "width")]
    [InlineData(Tag.Height, 17, "too short")]
    [InlineData(Tag.RowsPerStrip, 4, "strips or tiles are missing")]
    [InlineData(Tag.StripOffsets, 900_000, "ends before")]
    [InlineData(Tag.Photometric, 2, "too few channels")]
    [InlineData(Tag.Photometric, 3, "palette")]
    [InlineData(Tag.Compression, 4, "not bilevel")]
    public void What_is_wrong_is_said(int tag, int value, string cause)
    {
        TvException error = Of(Noisy(), Longs(tag, value)).Refusal();
        Assert.Equal(TvErrorId.CorruptImage, error.Id);
        Assert.Contains(cause, error.Message);
    }

    private static HandTiff Fax(Func<int, string> codesOf, int lines = Height, params Field[] fields) =>
        Fax(string.Concat(Enumerable.Range(0, lines).Select(line => EndOfLine + codesOf(line))) + EndOfLine, fields);

    private static HandTiff Fax(string bits, params Field[] fields)
    {
        byte[] strip = [.. bits.Chunk(8).Select(chunk => Convert.ToByte(new string(chunk).PadRight(8, '0'), 2))];
        return Of(
            strip,
            [Shorts(Tag.BitsPerSample, 1), Shorts(Tag.Photometric, 0), Shorts(Tag.Compression, 3), .. fields]);
    }
}
