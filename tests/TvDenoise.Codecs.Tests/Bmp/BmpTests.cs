using TvDenoise.Codecs.Bmp;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Bmp.BmpCompression;
using static TvDenoise.Codecs.Tests.Samples;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class BmpTests
{
    /// <summary>Five by two: a run, a literal stretch of odd length, and a jump.</summary>
    public static byte[] Nibbles => Bmp(
        new BmpHeader { Width = 5, Height = 2, Bits = 4, Compression = RunLength4 },
        [2, 0x12, 0, 3, 0x34, 0x50, 0, 0, 0, 2, 2, 0, 3, 0x67, 0, 1]);

    public static byte[] FourBitFields => Pixel(16, [0xF00, 0xF0, 0xF, 0xF000], 0x8123);

    [Theory]
    [InlineData(16, new uint[] { 0xF00, 0xF0, 0xF, 0xF000 }, 0x8123, new double[] { 17, 34, 51, 136 })]
    [InlineData(16, new uint[] { 0xF800, 0x7E0, 0x1F, 0 }, 0xFC01, new double[] { 255, 130, 8 })]
    [InlineData(16, new uint[] { 0x1F, 0x3E0, 0x7C00, 0x8000 }, 0x001F, new double[] { 255, 0, 0, 0 })]
    [InlineData(16, null, 0xFC10, new double[] { 255, 0, 132 })]
    [InlineData(32, new uint[] { 0xFF000000, 0xFF0000, 0xFF00, 0 }, 0x01020304, new double[] { 1, 2, 3 })]
    [InlineData(32, new uint[] { 0x3FF00000, 0xFFC00, 0x3FF, 0 }, 0x3FF00401, new double[] { 1023, 1, 1 })]
    [InlineData(32, null, 0x00010203, new double[] { 1, 2, 3 })]
    [InlineData(32, null, 0x04010203, new double[] { 1, 2, 3, 4 })]
    public void Bit_fields_give_their_colours(int bits, uint[] masks, long pixel, double[] samples) =>
        Assert.Equal(samples, Read("a.bmp", Pixel(bits, masks, pixel)).AllSamples());

    [Fact]
    public void A_mask_with_a_gap_is_corrupt() => AssertCorrupt("a.bmp", Pixel(16, [0xA00, 0xF0, 0xF, 0], 0), "mask");

    [Fact]
    public void Runs_of_nibbles_are_unrolled()
    {
        Assert.Equal([0, 0, 6, 7, 6, 1, 2, 3, 4, 5], Read("a.bmp", Nibbles).AllSamples());
        AssertCorrupt("a.bmp", Nibbles[..^4]);
    }

    [Fact]
    public void A_negative_height_puts_the_first_row_on_top()
    {
        byte[] file = Bmp(new BmpHeader { Width = 1, Height = 2, Bits = 8 }, [1, 0, 0, 0, 2, 0, 0, 0]);
        Assert.Equal([2, 1], Read("a.bmp", file).AllSamples());
        Bytes.Little(-2, 4).CopyTo(file, 22);
        Assert.Equal([1, 2], Read("a.bmp", file).AllSamples());
    }

    [Fact]
    public void A_profile_outside_the_file_costs_only_the_profile()
    {
        var header = new BmpHeader { Width = 1, Height = 1, Bits = 24, ColorSpace = BmpHeader.EmbeddedProfile, ProfileLength = 999 };
        TvImage image = Read("a.bmp", Bmp(header, [3, 2, 1, 0]));
        Assert.Equal([1, 2, 3], image.AllSamples());
        Assert.Equal([Losses.Damaged("ICC profile")], image.Losses());
    }

    private static byte[] Pixel(int bits, uint[] masks, long pixel)
    {
        var header = new BmpHeader { Width = 1, Height = 1, Bits = bits };
        return Bmp(masks is null ? header : header with { Compression = BitFields, Masks = masks }, Bytes.Little(pixel, 4));
    }

    /// <summary>With a palette of 16 greys that equal their indices.</summary>
    private static byte[] Bmp(BmpHeader header, byte[] pixels)
    {
        byte[] palette = [.. Enumerable.Range(0, 4 * 16).Select(at => (byte)(at / 4))];
        int start = BmpHeader.FileHeaderLength + BmpHeader.Version5Length + palette.Length;
        using var file = new MemoryStream();
        (header with { Length = BmpHeader.Version5Length, PixelStart = start }).Write(file);
        return [.. file.ToArray(), .. palette, .. pixels];
    }
}
