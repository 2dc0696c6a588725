using TvDenoise.Codecs;

namespace TvDenoise.Imaging.Tests;

public class DocumentFileTests : FolderTests
{
    private static readonly SegmentationOptions Document = new() { Document = true };
    private static readonly TvImage Scan = new Sheet().Text().Scan();

    [Fact]
    public void The_report_has_the_measures_of_each_page()
    {
        var report = Segment(Save(Pictures.Stack([new Sheet().Scan(), Scan]), "in.tif"), "out.tif");
        double[] written = ImageFile.Read(report.OutputPath).GetSamples(page: 1);
        Assert.Equal(Scan.Segment(Document).All(), written);
        Assert.Equal([0, 1 - written.Average()], report.Pages.Select(page => page.InkShare));
        Assert.Null(report.Pages[0].Beta);
        Assert.Equal(Sheet.Paper, report.PaperLevel, tolerance: 3);
        Assert.Equal(3, report.StrokeWidth.Value, tolerance: 0.5);
        Assert.Equal(3, report.NoiseSigma.Value, tolerance: 0.7);
        Assert.True(report.IsExact);
    }

    [Fact]
    public void Strength_scales_Beta_and_the_reported_Beta_gives_the_same_pixels()
    {
        string source = Save(Scan, "in.png");
        double automatic = Segment(source, "plain.png").Beta.Value;
        var strong = Segment(source, "strong.png", Document with { Strength = 4 });
        Assert.Equal(4 * automatic, strong.Beta);
        TvImage again = Scan.Segment(Document with { Beta = strong.Beta });
        Assert.Equal(again.All(), ImageFile.Read(strong.OutputPath).All());
    }

    [Fact]
    public void A_TIFF_becomes_Group_4_and_is_then_copied()
    {
        var first = Segment(Save(Scan, "in.tif"), "fax.tif");
        byte[] compressionIsGroup4 = [0x03, 0x01, 3, 0, 1, 0, 0, 0, 4, 0];
        Assert.True(File.ReadAllBytes(first.OutputPath).AsSpan().IndexOf(compressionIsGroup4) > 0);

        var second = Segment(first.OutputPath, "again.tif");
        Assert.Equal((false, true), (first.IsUnchanged, second.IsUnchanged));
        Assert.Equal(File.ReadAllBytes(first.OutputPath), File.ReadAllBytes(second.OutputPath));
    }

    [Fact]
    public void A_JPEG_becomes_PNG_where_the_name_asks_for_no_format()
    {
        var report = Segment(Save(Scan, "in.jpg"), "out");
        Assert.Equal("PNG"u8, File.ReadAllBytes(report.OutputPath).AsSpan(1, 3));
    }

    private SegmentationReport Segment(string source, string name, SegmentationOptions options = null) =>
        (SegmentationReport)ImageFile.Apply(PageOperation.Segment(options ?? Document), source, InFolder(name));
}
