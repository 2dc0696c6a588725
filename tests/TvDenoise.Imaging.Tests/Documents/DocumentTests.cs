using static TvDenoise.Imaging.Tests.Pictures;

namespace TvDenoise.Imaging.Tests;

/// <summary>Ink is told from paper. The middle of every point counts, so a lost one is a fault.</summary>
public class DocumentTests
{
    private static readonly SegmentationOptions Document = new() { Document = true };

    private readonly List<string> _warnings = [];

    [Fact]
    public void Print_stays_and_a_shadow_goes() => AssertRecovers(new Sheet().Text(), light: Shadow);

    [Fact]
    public void Heavy_grain_goes() => AssertRecovers(new Sheet().Text(), sigma: 20);

    [Fact]
    public void A_faded_line_stays_beside_black_ones() => AssertRecovers(new Sheet().Text().Line(120, level: 170));

    [Fact]
    public void The_back_of_the_sheet_goes() =>
        AssertRecovers(new Sheet().Text(), light: new Sheet().Line(100).Line(140).FromBehind);

    [Fact]
    public void Text_under_a_marker_stays_and_the_marker_goes() =>
        AssertRecovers(new Sheet().Text().Box(20, 110, 320, 40, 160, isInk: false).Line(120));

    [Theory]
    [InlineData(Sheet.Black)]
    [InlineData(150)]
    public void A_box_stays_solid(double level) => AssertRecovers(new Sheet().Text().Box(40, 85, 200, 105, level));

    [Fact]
    public void White_lettering_stays_on_a_bar_that_runs_into_a_shadow() => AssertRecovers(
        new Sheet().Text().Box(10, 100, 340, 60, Sheet.Black).Line(120, Sheet.Paper, isInk: false), light: Shadow);

    [Fact]
    public void The_lid_of_the_scanner_is_no_ink() =>
        AssertRecovers(new Sheet().Text().Box(0, 0, 15, Sheet.Height, 20, isInk: false));

    [Fact]
    public void A_blank_page_stays_blank() => AssertRecovers(new Sheet(), light: Shadow);

    [Fact]
    public void A_page_in_black_and_white_keeps_every_pixel()
    {
        var random = new Random(1);
        TvImage fax = Draw(60, 40, 1, (_, _, _) => 255 * random.Next(2));
        Assert.Equal(fax.All().Select(level => level / 255), fax.Segment(Document).All());
    }

    [Fact]
    public void Neither_the_depth_nor_the_threads_change_the_result()
    {
        TvImage scan = new Sheet().Text().Scan(light: Shadow);
        TvImage deep = Draw(scan.Width, scan.Height, 1, (x, y, _) => 257 * scan.GetSample(x, y), bits: 16);
        double[] expected = scan.Segment(Document, new WorkContext(1)).All();
        Assert.Equal(expected, scan.Segment(Document, new WorkContext(4)).All());
        Assert.Equal(expected, deep.Segment(Document).All());
    }

    [Fact]
    public void What_is_transparent_is_paper()
    {
        var sheet = new Sheet().Text();
        TvImage scan = sheet.Scan();
        TvImage inkOnNothing = Draw(scan.Width, scan.Height, 2, (x, y, alpha) => alpha * (255 - scan.GetSample(x, y)));
        Assert.Equal(0, sheet.Faults(inkOnNothing.Segment(Document)));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 70)]
    [InlineData(70, 3)]
    public void A_tiny_page_of_paper_is_white(int width, int height) =>
        Assert.Equal([1], Draw(width, height, 3, (_, _, _) => 200).Noisy(2).Segment(Document).All().Distinct());

    [Fact]
    public void A_photograph_gets_a_warning()
    {
        Segment(Sample("coffee"), Document);
        Assert.Contains("photograph", Assert.Single(_warnings));
    }

    [Fact]
    public void Writing_that_is_too_pale_gets_a_warning()
    {
        Segment(new Sheet().Line(20, 222).Line(55, 222).Scan(sigma: 0.5), Document);
        Assert.Contains("marks", Assert.Single(_warnings));
    }

    [Fact]
    public void A_Beta_that_wipes_the_page_gets_a_warning()
    {
        TvImage result = Segment(new Sheet().Text().Scan(), Document with { Beta = 10_000 });
        Assert.Equal([1], result.All().Distinct());
        Assert.Contains("came out white", Assert.Single(_warnings));
    }

    [Fact]
    public void Two_values_name_the_option_only_where_they_do_not_fit()
    {
        Segment(new Sheet().Text().Scan(sigma: 20), new SegmentationOptions());
        Assert.Empty(_warnings);
        Segment(new Sheet().Text().Scan(light: Shadow), new SegmentationOptions());
        Assert.Contains("`Document`", Assert.Single(_warnings));
    }

    [Fact]
    public void Options_of_two_values_are_refused() => Assert.All(
        [
            Document with { Foreground = [0], Background = [255] },
            Document with { KeepColor = true },
            Document with { Neighborhood = 8 },
            Document with { Beta = 10, Strength = 2 },
        ],
        options => Assert.Equal(TvErrorId.InvalidOptions, Assert.Throws<TvException>(options.Validate).Id));

    private static double Shadow(int x, int y) => 0.7 - (0.3 * Math.Tanh((x + (0.5 * y) - 300) / 15));

    private TvImage Segment(TvImage picture, SegmentationOptions options) =>
        picture.Segment(options, new WorkContext { Warn = _warnings.Add });

    private void AssertRecovers(Sheet sheet, double sigma = 3, Func<int, int, double> light = null)
    {
        TvImage result = Segment(sheet.Scan(sigma, light), Document);
        Assert.Equal(1, result.BitDepth);
        Assert.Equal(0, sheet.Faults(result));
        Assert.Empty(_warnings);
    }
}
