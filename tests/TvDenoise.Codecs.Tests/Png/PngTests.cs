using TvDenoise.Codecs.Png;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Png.PngColorType;
using static TvDenoise.Codecs.Tests.PngFiles;
using static TvDenoise.Codecs.Tests.Samples;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class PngTests
{
    private static PngChunk Profile => new("iCCP", [.. "a\0\0"u8, .. Read("tagged.png").FirstMetadata().Icc.Deflated()]);

    private static PngChunk Greys => new("PLTE", [200, 200, 200, 10, 10, 10, 90, 90, 90]);

    [Fact]
    public void A_lone_frame_beside_the_fallback_picture_is_an_animation()
    {
        PngChunk oneFrame = new("acTL", [0, 0, 0, 1, 0, 0, 0, 0]);
        Assert.Equal([7], Read("a.png", PngFiles.Row(PngColorType.Grey, [7], oneFrame)).AllSamples());
        byte[] file = PngFiles.Row(PngColorType.Grey, [7], oneFrame, new("fdAT", [0, 0, 0, 1]));
        Assert.Contains("Animated PNG", Assert.Throws<TvException>(() => Read("a.png", file)).Message);
    }

    [Fact]
    public void Bands_join_into_one_stream_with_the_same_bytes_on_any_number_of_threads()
    {
        TvImage image = Waves(601, 500, 3, bits: 16);
        byte[] file = WriteOn(1, image, ".png");
        Assert.Equal(file, WriteOn(3, image, ".png"));
        Assert.InRange(file.AsSpan().Count("IDAT"u8), 3, 9);
        Assert.Equal(image.AllSamples().AsSpan(), Read("a.png", file).AllSamples().AsSpan());
    }

    [Fact]
    public void Paeth_in_vectors_is_undone_for_every_three_neighbours()
    {
        // Corners and lefts stand at the even places, and each is followed by every value above.
        var row = new byte[PngFilters.Margin + 512];
        var above = new byte[row.Length];
        var filtered = new byte[row.Length];
        for (int pair = 0; pair < 1 << 16; pair++)
        {
            for (int value = 0, at = PngFilters.Margin; value < 256; value++, at += 2)
            {
                row[at] = (byte)pair;
                above[at] = (byte)(pair >> 8);
                above[at + 1] = (byte)value;
            }

            PngFilters.ApplyPaeth(row, above, 1, filtered.AsSpan(PngFilters.Margin));
            PngFilters.Undo(PngFilter.Paeth, filtered, above, 1);
            Assert.True(filtered.AsSpan().SequenceEqual(row));
        }
    }

    [Theory]
    [InlineData(0, new double[] { 1, 2 })]
    [InlineData(1, new double[] { 1, 3 })]
    [InlineData(2, new double[] { 101, 252 })]
    [InlineData(3, new double[] { 51, 152 })]
    [InlineData(4, new double[] { 101, 252 })]
    public void Each_filter_is_undone(byte filter, double[] secondRow)
    {
        byte[] file = Of(new PngHeader(2, 2, 8, Grey).ToChunk(), new("IDAT", new byte[] { 0, 100, 250, filter, 1, 2 }.Deflated()));
        Assert.Equal(secondRow, Read("a.png", file).GetSamples()[2..]);
    }

    [Fact]
    public void A_wrong_zlib_checksum_in_a_chunk_of_its_own_is_corrupt()
    {
        byte[] packed = new byte[] { 0, 7 }.Deflated();
        byte[] file = Of(new PngHeader(1, 1, 8, Grey).ToChunk(), new("IDAT", packed[..^4]), new("IDAT", [1, 2, 3, 4]));
        AssertCorrupt("a.png", file, "checksum");
    }

    [Fact]
    public void An_unknown_chunk_is_copied_only_if_it_is_safe_to_copy()
    {
        var warnings = new List<string>();
        byte[] source = Row(Grey, [1], new("caBX", [1]), new("saFe", [2]), new("gAMA", [0, 0, 177, 143]));
        byte[] file = Write(Read("a.png", source), warnings: warnings);
        Assert.Null(Chunk(file, "caBX"));
        Assert.Equal([2], Chunk(file, "saFe"));
        Assert.Equal([0, 0, 177, 143], Chunk(file, "gAMA"));
        Assert.Contains("caBX", Assert.Single(warnings));
    }

    [Fact]
    public void The_unused_bits_of_a_transparent_colour_are_ignored() =>
        Assert.Equal([255, 0], Read("a.png", Row(Grey, [1, 2], new PngChunk("tRNS", [255, 2]))).GetSamples(1));

    [Theory]
    [InlineData("iCCP", "a\0\0not zlib", "ICC profile")]
    [InlineData("iCCP", "no end", "ICC profile")]
    [InlineData("iTXt", "XML:com.adobe.xmp\0", "XMP")]
    [InlineData("tRNS", "1", "transparent colour")]
    public void Bad_metadata_costs_only_itself(string type, string data, string name)
    {
        var warnings = new List<string>();
        byte[] file = Write(Read("a.png", Row(Grey, [5], new PngChunk(type, Bytes.Ascii(data)))), warnings: warnings);
        Assert.Equal([5], Read("a.png", file).AllSamples());
        Assert.Null(Chunk(file, type));
        Assert.Equal(Codecs.Losses.Damaged(name), Assert.Single(warnings));
    }

    [Fact]
    public void A_failed_checksum_costs_a_chunk_of_text_but_a_whole_picture()
    {
        byte[] file = Row(Grey, [5], new PngChunk("tEXt", [.. "a\0b"u8]));
        file[file.Find([.. "tEXt"u8]) + 4]++;
        Assert.Contains("checksum", Assert.Single(Read("a.png", file).Losses()));
        file[file.Find([.. "IDAT"u8]) + 4]++;
        AssertCorrupt("a.png", file, "checksum");
    }

    [Fact]
    public void Repeated_profiles_that_inflate_vastly_cost_little()
    {
        var bomb = new PngChunk("iCCP", [.. "a\0\0"u8, .. new byte[40 << 20].Deflated()]);
        byte[] file = Row(Grey, [5], [.. Enumerable.Repeat(bomb, 20)]);
        TvImage image = null;
        Assert.InRange(BytesAllocatedBy(() => image = Read("a.png", file)), 0, 48 << 20);
        Assert.Equal([Codecs.Losses.RepeatedProfile, Codecs.Losses.Damaged("ICC profile")], image.Losses());
    }

    [Fact]
    public void Significant_bits_are_kept_only_while_they_are_true()
    {
        TvImage image = Read("a.png", Row(Grey, [0x00, 0x11, 0xFF], new PngChunk("sBIT", [4])));
        var warnings = new List<string>();
        Assert.Equal([4], Chunk(Write(image.Changed(level => level, bits: 16), warnings: warnings), "sBIT"));
        Assert.Empty(warnings);
        Assert.Null(Chunk(Write(image.Changed(level => level / 2), warnings: warnings), "sBIT"));
        Assert.Contains("sBIT", Assert.Single(warnings));
    }

    [Fact]
    public void The_background_follows_the_depth_and_leaves_the_palette()
    {
        TvImage grey = Read("a.png", Row(Grey, [1], new PngChunk("bKGD", [0, 200])));
        Assert.Equal([0, 200], Chunk(Write(grey), "bKGD"));
        Assert.Equal([200, 200], Chunk(Write(grey.Changed(level => level, bits: 16)), "bKGD"));

        TvImage indexed = Read("a.png", Row(Indexed, [0], new("PLTE", [1, 2, 3, 4, 5, 6]), new("bKGD", [1])));
        Assert.Equal([0, 4, 0, 5, 0, 6], Chunk(Write(indexed), "bKGD"));
    }

    [Theory]
    [InlineData(".png")]
    [InlineData(".bmp")]
    public void A_grey_palette_is_one_channel_of_its_values_and_keeps_its_profile(string extension)
    {
        var warnings = new List<string>();
        TvImage image = Through(Read("a.png", Row(Indexed, [0, 1, 2], Profile, Greys)), extension, warnings);
        Assert.Equal([200, 10, 90], image.AllSamples());
        Assert.Equal(Read("tagged.png").FirstMetadata().Icc, image.FirstMetadata().Icc);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData(".png", new double[] { 3, 200 })]
    [InlineData(".bmp", new double[] { 3, 200 })]
    [InlineData(".gif", new double[] { 3, 200 })]
    [InlineData(".tga", new double[] { 0, 0, 3, 200, 1, 100 })]
    public void A_look_up_table_stays_one_channel_where_the_format_holds_it(string extension, double[] samples)
    {
        byte[] green = [.. Enumerable.Range(0, 256).SelectMany(index => new byte[] { 0, (byte)index, (byte)(index / 2) })];
        TvImage image = Through(Read("a.png", Row(Indexed, [3, 200], new PngChunk("PLTE", green))), extension);
        Assert.Equal(samples, image.AllSamples());
        Assert.Equal(image.Channels == 1 ? green : null, Chunk(Write(image, ".png"), "PLTE"));
    }

    [Fact]
    public void An_unordered_palette_is_read_as_its_colours()
    {
        var colors = new byte[3 * 256];
        new Random(1).NextBytes(colors);
        Assert.Equal(colors[21..24].Select(part => (double)part), Read("a.png", Row(Indexed, [7], new PngChunk("PLTE", colors))).AllSamples());
    }

    [Fact]
    public void A_pixel_outside_the_palette_is_black_with_a_warning()
    {
        TvImage image = Read("a.png", Row(Indexed, [0, 3], Greys));
        Assert.Equal([200, 0], image.AllSamples());
        Assert.Equal([Codecs.Losses.OutsidePalette], image.Losses());
    }
}
