using TvDenoise.Codecs;
using static TvDenoise.Imaging.Tests.Pictures;

namespace TvDenoise.Imaging.Tests;

/// <summary>Which pages share a setting, and what becomes of those that need nothing.</summary>
public class PageSettingsTests : FolderTests
{
    private const int Side = 160;

    private static readonly TvImage Scene = Sample("camera").Crop(150, 40, Side);
    private static readonly TvImage Drawing = Draw(Side, Side, 1, (x, y, _) => 30 + (x / 40 * 40) + (y / 40 * 25));

    [Fact]
    public void The_pages_of_a_document_come_out_as_they_do_alone()
    {
        TvImage[] pages = [Drawing, Scene.Noisy(25), Scene.Noisy(8)];
        TvImage result = Stack(pages).Denoise();
        TvImage[] alone = [.. pages.Select(page => page.Denoise())];
        Assert.Equal(Stack(alone).All(), result.All());
        Assert.Equal(alone.Select(page => page.Report.Beta), result.Report.PageSettings.Select(page => page.Beta));
        Assert.Equal([1, 2, 3], result.Report.PageSettings.Select(page => page.Page));
        Assert.Equal(NoiseKind.None, result.Report.PageSettings[0].Noise);
        Assert.Equal((NoiseKind.White, alone[1].Report.Beta), (result.Report.Noise, result.Report.Beta));
        Assert.Equal(result.Report.Energy, result.MeasureEnergy().Energy);
        Assert.Equal(
            result.Report.PageSettings.Select(page => page.ToString()),
            Stack(pages).MeasureNoise().PageSettings.Select(page => page.ToString()));
    }

    [Fact]
    public void A_stack_shares_one_setting_for_each_channel()
    {
        IEnumerable<TvImage> pages = Enumerable.Range(0, 6).Select(page => Scene.Noisy(8 + (page % 2 * 15) + page));
        var layout = new StackLayout([[0, 2, 4], [1, 3, 5]], null) { Channels = [0, 1, 0, 1, 0, 1] };
        double[] betas = [.. Stack(pages, layout).Denoise().Report.PageSettings.Select(page => page.Beta)];
        Assert.Equal([betas[0], betas[1], betas[0], betas[1], betas[0], betas[1]], betas);
        Assert.True(betas[1] > 1.5 * betas[0]);
    }

    [Fact]
    public void The_report_of_a_stack_can_be_passed_back()
    {
        TvImage frames = Stack(Enumerable.Repeat(Scene, 12)).Noisy(15);
        TvImage result = frames.Denoise();
        DenoiseReport report = result.Report;
        Assert.Null(report.PageSettings);
        var given = new DenoiseOptions { Fidelity = report.Fidelity, Beta = report.Beta, Threshold = report.Threshold };
        Assert.Equal(result.All(), frames.Denoise(given).All());
    }

    [Theory]
    [InlineData("Unknown", 16, false, true)]
    [InlineData("Unknown", 8, true, true)]
    [InlineData("Unknown", 8, false, false)]
    [InlineData("Unknown", 1, true, false)]
    [InlineData("Paper", 8, true, false)]
    [InlineData("Paper", 16, true, true)]
    [InlineData("Paper", 16, false, false)]
    [InlineData("Animation", 8, false, true)]
    public void With_no_description_depth_medium_and_likeness_tell_a_stack(
        string medium, int bits, bool alike, bool isStack)
    {
        TvImage[] pages = [.. Enumerable.Range(0, 20).Select(page => Scene.Noisy(10, seed: page))];
        if (!alike)
            pages[13] = Drawing;
        var header = new ImageHeader("pages", null) { MediumOf = _ => Enum.Parse<PageMedium>(medium) };
        TvImage image = header.With([.. pages.Select(page => page.Pages[0].ConvertTo(SampleType.Unsigned(bits)))]);
        Assert.Equal(isStack ? 1 : 20, PageKinship.Groups(image.PageSet, false, new Work(Threads, 4)).Count);
    }

    [Fact]
    public void A_warning_names_its_pages_unless_it_is_about_all()
    {
        var told = new List<string>();
        var warnings = new PageWarnings(pageCount: 20);
        warnings.Add(["One."], [4]);
        warnings.Add(["Many.", "All."], [.. Enumerable.Range(0, 14)]);
        warnings.Add(["All."], [.. Enumerable.Range(14, 6)]);
        warnings.Tell(new Work(Threads, 1, new WorkContext { Warn = told.Add }));
        Assert.Equal(["Page 5: One.", "Pages 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 and 2 more: Many.", "All."], told);
    }

    [Theory]
    [InlineData("in.png", 1)]
    [InlineData("in.tif", 2)]
    public void A_file_that_needs_nothing_is_copied_unless_Beta_is_given(string name, int pages)
    {
        // No encoder would write these bytes again.
        string source = Save(Stack(Enumerable.Repeat(Drawing, pages)), name);
        File.AppendAllText(source, "trailer");
        Assert.True(ImageFile.Denoise(source, InFolder("copy")).IsUnchanged);
        ImageFile.Denoise(source, InFolder("coded"), new DenoiseOptions { Beta = 0 });
        Assert.Equal(File.ReadAllBytes(source), File.ReadAllBytes(InFolder("copy")));
        Assert.NotEqual(File.ReadAllBytes(source), File.ReadAllBytes(InFolder("coded")));
    }

    [Fact]
    public void Another_format_or_quality_is_coded_again()
    {
        string source = Save(Drawing, "in.jpg", quality: 95);
        bool IsCopied(string name, int? quality)
        {
            var writing = new WriteOptions { Quality = quality };
            DenoiseReport report = ImageFile.Denoise(source, InFolder(name), null, writing);
            Assert.True(report.IsUnchanged);
            return File.ReadAllBytes(source).SequenceEqual(File.ReadAllBytes(report.OutputPath));
        }

        File.AppendAllText(source, "\0");
        Assert.True(IsCopied("same.jpg", null));
        Assert.True(IsCopied("equal.jpg", 95));
        Assert.False(IsCopied("small.jpg", 40));
        Assert.False(IsCopied("other.png", null));
    }

    [Fact]
    public void In_place_a_file_that_needs_nothing_is_left_alone()
    {
        string source = Save(Drawing, "in.png");
        var date = new DateTime(2020, 1, 2, 0, 0, 0, DateTimeKind.Utc);
        File.SetLastWriteTimeUtc(source, date);
        var replacing = new WriteOptions { Existing = ExistingFile.Replace };
        DenoiseReport report = ImageFile.Denoise(source, source, null, replacing);
        Assert.Equal((source, date), (report.OutputPath, File.GetLastWriteTimeUtc(source)));
        Assert.Equal(["in.png"], FileNames);
    }

    [Fact]
    public void Clean_pages_before_a_noisy_one_are_written_too()
    {
        TvImage letter = Stack([.. Enumerable.Repeat(Drawing, 9), Scene.Noisy(20), Drawing]);
        DenoiseReport report = ImageFile.Denoise(Save(letter, "in.tif"), InFolder("out.tif"));
        Assert.False(report.IsUnchanged);
        Assert.Equal(letter.Denoise().All(), ImageFile.Read(report.OutputPath).All());
    }
}
