using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.HandTiff;
using static TvDenoise.Codecs.Tests.Samples;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class TiffJpegTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Strips_have_the_pixels_of_a_JPEG_of_that_quality(int channels)
    {
        TvImage image = Waves(1001, 300, channels);
        var saved = new Saved(image, ".tif", quality: 70);
        Assert.Equal(0, saved.Tags.Number(Tag.RowsPerStrip, 0) % 16);
        Assert.True(saved.Tags.Numbers(Tag.StripOffsets).Length > 1);
        Assert.True(Read("a.jpg", Write(image, ".jpg", quality: 70)).AllSamples().SequenceEqual(saved.Image.AllSamples()));
    }

    [Theory]
    [InlineData("slide.tif")]
    [InlineData("grey8-inverted-bigtiff.tif")]
    [InlineData("grey8-imagej.tif")]
    public void Tiles_inversion_and_stacks_survive(string name)
    {
        TvImage image = Read(name);
        var saved = new Saved(image, ".tif", quality: 100);
        Assert.Equal((int)Compression.Jpeg, saved.Tags.Number(Tag.Compression, 0));
        Assert.Equal(image.AllSamples(), saved.Image.AllSamples(), (a, b) => Math.Abs(a - b) <= 4);
        Assert.Empty(saved.Warnings);
    }

    [Fact]
    public void The_padding_of_a_tile_does_not_ring_into_the_picture()
    {
        TvImage flat = Read("slide.tif").Changed(_ => 200);
        Assert.Single(new Saved(flat, ".tif", quality: 30).Image.AllSamples().Distinct());
    }

    [Fact]
    public void The_description_of_a_slide_tells_its_new_coding() =>
        Assert.EndsWith("(16x16) JPEG/YCC Q=75|MPP = 0.5", new Saved(Read("slide.tif"), ".tif", quality: 75).Description);

    [Theory]
    [InlineData("lossy-ycbcr.tif", Compression.Jpeg)]
    [InlineData("rgb8-zstd.tif", Compression.Zstd)]
    internal void Unless_TIFF_is_named_a_quality_counts_only_for_what_was_JPEG(string name, Compression compression) =>
        Assert.Equal((int)compression, new Saved(Read(name), quality: 80).Tags.Number(Tag.Compression, 0));

    [Fact]
    public void Halved_colour_stays_halved() =>
        Assert.Equal([2, 2], new Saved(Read("lossy-ycbcr.tif"), quality: 80).Tags.Numbers(Tag.YCbCrSubsampling));

    [Theory]
    [InlineData("rgb16-planar.tif", "16-bit")]
    [InlineData("rgba8-lzw.tif", "alpha")]
    [InlineData("look-up.tif", "look-up")]
    [InlineData("five-channels.tif", "further channels")]
    [InlineData("stack-one-directory.tif", "one directory")]
    [InlineData("no-data.tif", "no-data")]
    public void What_JPEG_cannot_hold_stays_lossless_with_a_warning(string name, string obstacle)
    {
        var saved = new Saved(Read(name), ".tif", quality: 50);
        Assert.Equal(Read(name).AllSamples(), saved.Image.AllSamples());
        saved.AssertWarnsOf(obstacle);
    }
}
