using System.Text.RegularExpressions;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class WritingTests
{
    private static readonly string[] Tagged = [".jpg", ".tif", ".png", ".webp"];

    public static TheoryData<string> Lossless =>
        [.. Names.Where(name => !Regex.IsMatch(name, @"\.jpg$|unsupported|cmyk"))];

    [Theory]
    [MemberData(nameof(Lossless))]
    public void A_lossless_file_comes_back_as_it_was_without_a_warning(string name)
    {
        var warnings = new List<string>();
        TvImage before = Read(name), after = Read(name, Write(before, warnings: warnings));
        Assert.Equal(before.Pages.Select(page => page.Info), after.Pages.Select(page => page.Info));
        Assert.Equal(before.AllSamples(), after.AllSamples());
        Assert.Equal(before.Stack?.Volumes, after.Stack?.Volumes);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData(".png", 4, 16)]
    [InlineData(".png", 1, 2)]
    [InlineData(".tif", 2, 16)]
    [InlineData(".tif", 1, 1)]
    [InlineData(".gif", 1, 8)]
    [InlineData(".webp", 4, 8)]
    [InlineData(".bmp", 1, 8)]
    [InlineData(".tga", 1, 8)]
    [InlineData(".pnm", 3, 10)]
    public void Noise_larger_than_any_strip_or_code_table_survives(string extension, int channels, int bits)
    {
        var random = new Random(1);
        var image = TvImage.FromSamples(
            "a",
            333,
            517,
            bits,
            [.. Enumerable.Range(0, 333 * 517 * channels).Select(_ => random.Next(1 << bits))]);
        Assert.Equal(image.AllSamples(), Through(image, extension).AllSamples());
    }

    [Fact]
    public void Metadata_passes_between_all_formats_that_hold_it()
    {
        foreach (var (from, to) in Tagged.SelectMany(from => Tagged.Select(to => (from, to))))
        {
            TvImage source = Read("tagged" + from);
            var warnings = new List<string>();
            byte[] file = Write(source, to, warnings);
            Page page = Read("copy" + to, file).Pages[0];
            PageMetadata before = PageMetadata.Of(source.Pages[0]), after = PageMetadata.Of(page);
            Assert.Equal(6, page.Orientation);
            Assert.True(before.Icc.Length > 128 && file.Holds("TestLens") && file.Holds("TestTitle"));
            Assert.Equal(before.Icc, after.Icc);
            Assert.Equal(before.Xmp, after.Xmp);
            Assert.Equal(300, after.Resolution.X, 0.01);
            Assert.Equal(
                before.Iptc is not null && to is ".png" or ".webp",
                warnings.Any(warning => warning.Contains("IPTC")));
            Assert.Equal(to is ".jpg" or ".tif" ? before.Iptc : null, after.Iptc);
        }
    }

    [Theory]
    [InlineData("rgba8.png", ".jpg", "alpha")]
    [InlineData("rgba8.png", ".gif", "alpha")]
    [InlineData("rgb16-planar.tif", ".bmp", "bit depth")]
    [InlineData("float.tif", ".png", "float")]
    [InlineData("sizes.tif", ".png", "pages")]
    [InlineData("tagged.jpg", ".tga", "ICC profile")]
    [InlineData("tagged.jpg", ".bmp", "orientation")]
    [InlineData("tagged.png", ".tif", "text")]
    [InlineData("rgb8.bmp", ".pgm", "colour")]
    [InlineData("grey8.png", ".pbm", "bit depth")]
    [InlineData("cmyk.jpg", ".jpg", "CMYK")]
    [InlineData("two-pictures.jpg", ".jpg", "MPO")]
    public void What_the_target_cannot_hold_is_named(string name, string extension, string lost)
    {
        var warnings = new List<string>();
        Assert.Equal(19, Through(Read(name), extension, warnings).Width);
        Assert.Contains(warnings, warning => warning.Contains(lost));
    }

    [Fact]
    public void A_JPEG_keeps_its_quality_unless_told()
    {
        static byte[] Tables(byte[] file) => file.Slice(file.AsSpan().IndexOf((byte[])[0xFF, 0xDB]) + 5, 64);
        TvImage image = Read("lossy-grey.jpg");
        Assert.All(
            Tables(BytesOf("lossy-grey.jpg")).Zip(Tables(Write(image))),
            steps => Assert.True(steps.Second <= steps.First));
        Assert.True(Tables(Write(image, quality: 40))[0] > 10);
    }

    [Fact]
    public void Too_many_colours_for_GIF_are_reduced_with_a_warning()
    {
        IEnumerable<int> red = Enumerable.Range(0, 4096).Select(at => at % 64 * 4);
        IEnumerable<int> green = Enumerable.Range(0, 4096).Select(at => at / 64 * 4);
        var image = TvImage.FromSamples("a", 64, 64, 8, [.. red, .. green, .. Enumerable.Repeat(9, 4096)]);
        var warnings = new List<string>();
        Assert.InRange(Through(image, ".gif", warnings).CompareWith(image).Rmse, 0.1, 6);
        Assert.Contains("256 colours", Assert.Single(warnings));
    }

    [Fact]
    public void Descriptions_comments_and_the_loop_count_survive()
    {
        Assert.True(Write(Read("grey8-imagej.tif")).Holds("spacing=0.5"));
        Assert.True(Write(Read("grey8-ome.tif")).Holds("PhysicalSizeZ=\"1500\""));
        Assert.True(Write(Read("grey12.pgm")).Holds("# twelve bits"));
        Assert.True(Write(Read("tagged.png")).Holds("Comment\0kept"));
        Assert.True(Write(Read("grey8-frames.gif")).Holds("NETSCAPE2.0\u0003\u0001\u0002"));
        Assert.Equal(
            PageMetadata.Of(Read("tagged.png").Pages[0]).Icc,
            PageMetadata.Of(Through(Read("tagged.png"), ".bmp").Pages[0]).Icc);
    }
}
