using TvDenoise.Codecs.Gif;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.Samples;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class GifTests
{
    private const byte Clear = 128;
    private const byte End = 129;

    /// <summary>Four frames on a screen of 1 x 3, with each way of disposal.</summary>
    public static byte[] Animation => Gif(
        3,
        Frame([10], top: 0, GifDisposal.RestorePrevious),
        Frame([20, 30], top: 1, GifDisposal.Keep),
        Frame([40, 0], top: 0, GifDisposal.Clear),
        Frame([50], top: 0, GifDisposal.Keep));

    [Fact]
    public void Frames_are_composed_as_a_viewer_shows_them()
    {
        double[][] greysThenAlphas = [[10, 0, 0, 255, 0, 0], [0, 20, 30, 0, 255, 255], [40, 20, 30], [50, 0, 30, 255, 0, 255]];
        TvImage image = Read("a.gif", Animation);
        Assert.Equal(greysThenAlphas.SelectMany(page => page), image.AllSamples());
        Assert.Equal(image.AllSamples(), Through(image, ".gif").AllSamples());
    }

    [Theory]
    [InlineData(new byte[] { 1, 2 })]
    [InlineData(new byte[] { 1, 3, 2, 4 })]
    [InlineData(new byte[] { 1, 9, 5, 3, 7, 2, 4, 6, 8 })]
    public void Interlaced_rows_find_their_places_at_any_height(byte[] stored)
    {
        byte[] file = Gif(1 + stored.Length, Frame(stored, top: 1, interlaced: true));
        Assert.Equal(Enumerable.Range(0, 1 + stored.Length).Select(y => (double)y), Read("a.gif", file).GetSamples());
    }

    [Fact]
    public void A_comment_after_the_last_frame_is_kept_or_warned_of()
    {
        TvImage image = Read("a.gif", Gif(1, Frame([1]), Comment("copyright")));
        var warnings = new List<string>();
        Assert.True(Write(image).Holds("copyright"));
        Write(image, ".png", warnings);
        Assert.Contains("comments", Assert.Single(warnings));
    }

    [Fact]
    public void Comments_cost_in_proportion_to_their_length()
    {
        byte[] file = Gif(1, [.. Enumerable.Repeat(Comment(new string('x', 255)), 4000), Frame([1])]);
        Assert.InRange(BytesAllocatedBy(() => Read("a.gif", file)), 0, 40L * file.Length);
    }

    [Fact]
    public void A_frame_with_too_few_pixels_is_corrupt()
    {
        AssertCorrupt("a.gif", Gif(3, Frame([1, 2], height: 3)), "breaks off");
        byte[] vast = Gif(6000, Frame([1], width: 6000, height: 6000));
        Assert.InRange(BytesAllocatedBy(() => AssertCorrupt("a.gif", vast)), 0, 1 << 20);
    }

    [Fact]
    public void A_frame_past_the_screen_enlarges_it_with_a_warning()
    {
        TvImage image = Read("a.gif", Gif(1, Frame([1, 2])));
        Assert.Equal([1, 2], image.AllSamples());
        Assert.Contains("enlarged", Assert.Single(image.Losses()));
    }

    [Theory]
    [InlineData(new byte[0], "end mark")]
    [InlineData(new byte[] { 0, GifFile.Trailer }, "stray zeros")]
    public void A_faulty_end_costs_only_a_warning(byte[] end, string warning)
    {
        TvImage image = Read("a.gif", [.. Animation[..^1], .. end]);
        Assert.Equal(Read("a.gif", Animation).AllSamples(), image.AllSamples());
        Assert.Contains(warning, Assert.Single(image.Losses()));
    }

    [Fact]
    public void An_end_after_a_control_block_or_in_many_zeros_is_corrupt()
    {
        AssertCorrupt("a.gif", [.. Animation[..^1], .. Frame([1])[..8]]);
        AssertCorrupt("a.gif", [.. Animation[..^1], .. new byte[100]]);
    }

    [Fact]
    public void Many_colours_are_reduced_closely_and_at_a_cost_that_follows_the_frame()
    {
        TvImage image = Waves(64, 64, 3);
        byte[] file = [];
        Assert.InRange(BytesAllocatedBy(() => file = Write(image, ".gif")), 0, 2 << 20);
        Assert.InRange(image.AllSamples().Zip(Read("a.gif", file).AllSamples(), (a, b) => Math.Abs(a - b)).Average(), 0.1, 2);
    }

    /// <summary>One pixel wide, with a palette of 128 greys that equal their indices.</summary>
    private static byte[] Gif(int height, params byte[][] blocks)
    {
        IEnumerable<byte> palette = Enumerable.Range(0, 3 * 128).Select(at => (byte)(at / 3));
        return [.. "GIF89a"u8, 1, 0, .. Bytes.Little(height, 2), 0x86, 0, 0, .. palette, .. blocks.SelectMany(block => block), GifFile.Trailer];
    }

    /// <summary>Index 0 is clear. A clear code before each index keeps every code one byte.</summary>
    private static byte[] Frame(
        byte[] indices, int top = 0, GifDisposal disposal = GifDisposal.Keep, bool interlaced = false, int width = 1, int? height = null)
    {
        byte[] control = [GifFile.Extension, GifControl.Label, 4, (byte)(((int)disposal << 2) | 1), 10, 0, 0, 0];
        byte[] place = [.. new[] { 0, top, width, height ?? indices.Length }.SelectMany(number => Bytes.Little(number, 2))];
        byte[] codes = [.. indices.SelectMany(index => new[] { Clear, index }), End];
        return [.. control, GifFile.ImageSeparator, .. place, (byte)(interlaced ? 0x40 : 0), 7, (byte)codes.Length, .. codes, 0];
    }

    private static byte[] Comment(string text) => [GifFile.Extension, 0xFE, (byte)text.Length, .. Bytes.Ascii(text), 0];
}
