using System.Text.RegularExpressions;
using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class ReadingTests
{
    public static TheoryData<string> Lossless => [.. Names.Where(name => Regex.IsMatch(name, @"^(grey|rgba?)\d"))];

    [Theory]
    [MemberData(nameof(Lossless))]
    public void Files_from_other_writers_give_their_samples(string name)
    {
        Match form = Regex.Match(name, @"^(grey|rgba?)(\d+)");
        TvImage image = Read(name);
        Assert.Equal((19, 11), (image.Width, image.Height));
        Assert.Equal(form.Groups[1].Value switch { "grey" => 1, "rgb" => 3, _ => 4 }, image.Channels);
        Assert.Equal(form.Groups[2].Value, $"{image.BitDepth}");
        int stackPages = name.Contains("frames") ? 3 : 6;
        Assert.Equal(Regex.IsMatch(name, "frames|imagej|ome") ? stackPages : 1, image.PageCount);
        for (int page = 0; page < image.PageCount; page++)
        {
            for (int channel = 0; channel < image.Channels; channel++)
                Assert.Equal(Expected(image.BitDepth, channel, page), image.GetSamples(channel, page));
        }
    }

    [Fact]
    public void Signed_and_float_samples_keep_their_values()
    {
        Assert.Equal(Expected(8, 0, 0).Select(value => (value - 100) * 50), Read("signed.tif").GetSamples());
        Assert.Equal(
            Expected(8, 0, 0).Select(value => (double)(float)((value * 0.37) - 20)),
            Read("float.tif").GetSamples());
    }

    [Theory]
    [InlineData("lossy-grey.jpg", 1.5)]
    [InlineData("lossy-progressive.jpg", 3)]
    [InlineData("cmyk.jpg", 3)]
    [InlineData("cmyk.tif", 0)]
    [InlineData("lossy-ycbcr.tif", 20)]
    public void Lossy_and_converted_files_are_close(string name, double meanError)
    {
        TvImage image = Read(name);
        Assert.InRange(Expected(8, 0, 0).Zip(image.GetSamples(), (a, b) => Math.Abs(a - b)).Average(), 0, meanError);
        Assert.Equal(
            name.StartsWith("cmyk", StringComparison.Ordinal),
            image.Losses().Any(loss => loss.Contains("CMYK")));
    }

    [Fact]
    public void A_transparent_colour_becomes_alpha() =>
        Assert.Equal(Expected(8, 0, 0).Select(value => value == 7 ? 0.0 : 255), Read("key.png").GetSamples(1));

    [Fact]
    public void Each_page_has_its_own_size_and_channels() =>
        Assert.Equal(
            [(19, 11, 1), (7, 5, 3)],
            Read("sizes.tif").Pages.Select(page => (page.Width, page.Height, page.ChannelCount)));

    [Fact]
    public void Stacks_are_split_by_channel_and_time()
    {
        StackLayout imageJ = Read("grey8-imagej.tif").Stack, ome = Read("grey8-ome.tif").Stack;
        Assert.Equal([[0, 2, 4], [1, 3, 5]], imageJ.Volumes);
        Assert.Equal(2, imageJ.Spacing);
        Assert.Equal([[0, 1, 2], [3, 4, 5]], ome.Volumes);
        Assert.Equal(3, ome.Spacing);
    }

    [Theory]
    [InlineData("ImageJ=1.5\nimages=4\nframes=4\n", "0|1|2|3")]
    [InlineData("ImageJ=1.5\nimages=4\n", "0 1 2 3")]
    [InlineData("ImageJ=1.5\nimages=4\nchannels=3\n", "")]
    [InlineData("{\"shape\": [2, 2, 11, 19]}", "")]
    [InlineData("{\"shape\": [2, 2, 11, 19], \"axes\": \"ZCYX\"}", "0 2|1 3")]
    [InlineData("{\"shape\": [4, 11, 19], \"axes\": \"TYX\"}", "0|1|2|3")]
    [InlineData(
        "<OME><Image><Pixels DimensionOrder='XYCZT' SizeC='2' SizeZ='2' SizeT='1'><TiffData/></Pixels></Image></OME>",
        "0 2|1 3")]
    [InlineData(
        "<OME><Image><Pixels DimensionOrder='XYZCT' SizeC='2' SizeZ='2'>"
            + "<TiffData IFD='0' FirstZ='1'/><TiffData IFD='3'/></Pixels></Image></OME>",
        "3 0|1|2")]
    [InlineData("<OME><BinaryOnly/></OME>", "")]
    public void Descriptions_give_their_volumes_or_none_when_unclear(string description, string volumes)
    {
        var tags = new TiffDirectory(false);
        tags.Entries[Tag.Description] = new TiffEntry(TiffEntry.Ascii, Bytes.Ascii(description));
        Assert.Equal(
            volumes,
            string.Join('|', new StackDescription(tags, [0, 1, 2, 3]).Layout().Volumes.Select(pages => string.Join(' ', pages))));
    }

    [Theory]
    [InlineData("unsupported-lzma.tif", null, "LZMA")]
    [InlineData("unsupported-animated.webp", null, "Animated WebP")]
    [InlineData("unsupported-animated.png", null, "Animated PNG")]
    [InlineData("a.jpg", "\0\0\0\u0018ftypheic", "HEIC")]
    [InlineData("a", "\0\0\0\u0018ftypavif", "AVIF")]
    [InlineData("a.jxl", "\0\0\0\fJXL ", "JPEG XL")]
    [InlineData("a.NEF", "MM\0*\0\0\0\b", "Camera raw")]
    public void Unsupported_forms_are_named(string name, string content, string form)
    {
        var error = Assert.Throws<TvException>(() => Read(name, content is null ? null : Bytes.Ascii(content)));
        Assert.Equal(TvErrorId.UnsupportedFormat, error.Id);
        Assert.Contains(form, error.Message);
    }

    [Fact]
    public void Arithmetic_JPEG_is_named()
    {
        byte[] file = BytesOf("lossy-grey.jpg");
        file[file.AsSpan().IndexOf((byte[])[0xFF, 0xC0]) + 1] = 0xC9;
        Assert.Contains("Arithmetic", Assert.Throws<TvException>(() => Read("a.jpg", file)).Message);
    }

    [Fact]
    public void The_content_decides_the_format() =>
        Assert.Equal("PNG", SourceFormat.Of(Read("really.jpg", BytesOf("grey8.png"))).Codec.Name);

    [Theory]
    [InlineData("grey8-frames.gif", 3)]
    [InlineData("grey8-ome.tif", 6)]
    [InlineData("grey8-imagej-one-directory.tif", 6)]
    public void The_pixel_limit_counts_every_page(string name, int pages)
    {
        Assert.Equal(pages, Read(name, maxPixels: 19 * 11 * pages).PageCount);
        Assert.Equal(
            TvErrorId.ImageTooLarge,
            Assert.Throws<TvException>(() => Read(name, maxPixels: (19 * 11 * pages) - 1)).Id);
    }
}
