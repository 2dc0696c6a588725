using TvDenoise.Codecs.Pdf;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.HandPdf;

namespace TvDenoise.Codecs.Tests;

public class PdfSavingTests : FolderTests
{
    private const int Side = 96;
    private const string Rgb = "/ColorSpace/DeviceRGB/BitsPerComponent 8";

    private static readonly DenoiseOptions Smoothing = new() { Beta = 20 };

    private readonly List<string> _warnings = [];

    private string Input => Path.Combine(Folder, "in.pdf");

    private string Output => Path.Combine(Folder, "out.pdf");

    private WorkContext Listener => new() { Warn = _warnings.Add };

    [Theory]
    [InlineData("mixed.pdf")]
    [InlineData("mixed-linearized.pdf")]
    [InlineData("faxes.pdf")]
    [InlineData("stack.pdf")]
    public void Lossless_pictures_get_the_pixels_that_they_get_in_memory(string name)
    {
        var options = new DenoiseOptions { Fidelity = FidelityKind.L1, Beta = 0.9 };
        TvImage result = Denoise(TestFiles.BytesOf($"pdf/{name}").Text(), options);
        TvImage source = ImageFile.Read(Input);
        TvImage expected = source.Denoise(options);
        Assert.NotEqual(source.AllSamples(), result.AllSamples());
        Assert.Equal(source.PageCount, result.PageCount);
        for (int page = 0; page < 3; page++)
            Assert.True(expected.Pages[page].HasColorsOf(result.Pages[page]));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void Pictures_that_look_alike_still_get_a_setting_each()
    {
        File.WriteAllBytes(Input, Page("/A Do /B Do", Flate(Noisy(1, 15)), Flate(Noisy(1, 17))).Raw());
        DenoiseReport report = ImageFile.Denoise(Input, Output);
        Assert.True(report.PageSettings[0].NoiseSigma < report.PageSettings[1].NoiseSigma);
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("/A Do", null)]
    [InlineData("/B Do", "Some pictures in it were passed over: JBIG2 on page 1.")]
    public void A_file_in_which_nothing_changes_is_copied(string content, string warning)
    {
        string file = Page(content, Picture(Grey, 9, 9, 9, 9), Picture("/Filter/JBIG2Decode"));
        File.WriteAllBytes(Input, file.Raw());
        Assert.True(ImageFile.Denoise(Input, Output, Smoothing, context: Listener).IsUnchanged);
        Assert.Equal(file.Raw(), File.ReadAllBytes(Output));
        Assert.Equal(warning is null ? [] : [warning], _warnings);
    }

    [Theory]
    [InlineData(30, false)]
    [InlineData(60, true)]
    [InlineData(97, false)]
    public void A_JPEG_stays_one_at_no_less_than_its_quality_and_near_its_size(int quality, bool isDeflated)
    {
        byte[] jpeg = TestFiles.Write(Noisy(3, 20), ".jpg", quality: quality);
        string filters = isDeflated ? "/Filter[/FlateDecode/DCTDecode]" : "/Filter/DCTDecode";
        string picture = Picture(Side, Side, Rgb + filters, isDeflated ? jpeg.Deflated() : jpeg);
        Denoise(Page(FullPage, picture), new() { Beta = 4 });
        PdfPicture before = File.ReadAllBytes(Input).Open().Pictures[0];
        PdfPicture after = File.ReadAllBytes(Output).Open().Pictures[0];
        Assert.NotEqual(before.Stored(), after.Stored());
        Assert.InRange(after.Jpeg.Quality, before.Jpeg.Quality, Math.Max(91, before.Jpeg.Quality));
        Assert.InRange(after.StoredLength, 0, 1.25 * before.StoredLength);
    }

    [Fact]
    public void A_palette_is_kept_where_full_colour_would_be_too_large()
    {
        var random = new Random(1);
        byte[] indices = random.GetItems<byte>([0, 1, 2, 3], Side * Side);
        const string Space = "/ColorSpace[/Indexed/DeviceRGB 3<503028 603830 704038 C0A090>]";
        string picture = Picture(Side, Side, Space + "/BitsPerComponent 8/Filter/FlateDecode", indices.Deflated());
        TvImage result = Denoise(Page(FullPage, picture), new() { Beta = 12 });
        Assert.Contains(Space, File.ReadAllBytes(Output).Text());
        Assert.Contains("palette", Assert.Single(_warnings));
        Assert.NotEqual(ImageFile.Read(Input).GetSamples(), result.GetSamples());
    }

    [Fact]
    public void A_result_that_would_swell_the_file_is_left_out_with_a_warning()
    {
        File.WriteAllBytes(Input, Page(FullPage, Flate(Noisy(1, 0).Changed(_ => 128))).Raw());
        TvImage noisy = ImageFile.Read(Input).AddNoise(new NoiseOptions { Sigma = 20, Seed = 1 });
        ImageFile.Write(noisy, Output, context: Listener);
        Assert.Equal(File.ReadAllBytes(Input), File.ReadAllBytes(Output));
        Assert.Contains("On page 1: The result would make the file too large", Assert.Single(_warnings));
    }

    [Theory]
    [InlineData("/DeviceRGB", "/DeviceGray")]
    [InlineData("[/ICCBased 6 0 R]", "[/Indexed [/ICCBased 6 0 R] 1<000000FFFFFF>]")]
    public void A_page_that_became_bilevel_is_a_fax_in_colours_that_its_file_allows(string space, string expected)
    {
        string picture = Flate(Noisy(3, 5), $"/ColorSpace {space}/BitsPerComponent 8/Decode[1 0 1 0 1 0]");
        File.WriteAllBytes(Input, Page(FullPage, picture, Stream("/N 3", "")).Raw());
        TvImage source = ImageFile.Read(Input);
        Page first = source.Pages[0];
        TvImage bilevel = source.With([(first with { Colors = [first.Colors[0]] }).ConvertTo(SampleType.Unsigned(1))]);
        ImageFile.Write(bilevel, Output);
        string written = File.ReadAllBytes(Output).Text();
        Assert.Contains($"/ColorSpace {expected}/BitsPerComponent 1/Filter/CCITTFaxDecode", written);
        Assert.Equal(bilevel.AllSamples(), ImageFile.Read(Output).AllSamples());
    }

    [Theory]
    [InlineData(true, FullPage, null)]
    [InlineData(false, FullPage, "photograph")]
    [InlineData(true, "60 0 0 40 0 0 cm /A Do", "too small")]
    [InlineData(true, FullPage + " /B Do", "layers")]
    [InlineData(true, "", null)]
    public void As_a_document_only_a_scanned_page_becomes_a_fax(bool isPrint, string content, string warning)
    {
        const int Sheet = 400;
        var random = new Random(1);
        double Print(int x, int y) => x % 12 < 3 && y % 30 < 14 ? 40 : 220;
        double Scene(int x, int y) => 130 + (100 * Math.Sin((x / 19.0) + (3 * Math.Sin(y / 23.0))));
        Func<int, int, double> level = isPrint ? Print : Scene;
        byte Sample(int at) => (byte)(level(at % Sheet, at / Sheet) + random.Next(9));
        string picture = Picture(Sheet, Sheet, Grey, [.. Enumerable.Range(0, Sheet * Sheet).Select(Sample)]);
        File.WriteAllBytes(Input, Page(content, picture, Picture("/ImageMask true")).Raw());

        var document = PageOperation.Segment(new SegmentationOptions { Document = true });
        IImageReport report = ImageFile.Apply(document, Input, Output, context: Listener);
        bool isScan = isPrint && content == FullPage;
        Assert.Equal(isScan, File.ReadAllBytes(Output).Text().Contains("/CCITTFaxDecode"));
        Assert.Equal(isScan, !report.IsUnchanged);
        Assert.Equal(warning is null ? [] : [true], _warnings.Select(text => text.Contains(warning)));
    }

    [Fact]
    public void Pictures_in_memory_go_back_into_their_file_unless_it_has_changed()
    {
        var slight = new DenoiseOptions { Beta = 2 };
        TvImage streamed = Denoise(Page(FullPage, Flate(Noisy(1, 15))), slight);
        TvImage source = ImageFile.Read(Input);
        var replacing = new WriteOptions { Existing = ExistingFile.Replace };
        ImageFile.Write(source.Denoise(slight), Input, replacing);
        Assert.Equal(streamed.AllSamples(), ImageFile.Read(Input).AllSamples());
        ImageFile.Write(source, Input, replacing);
        Assert.Equal(source.AllSamples(), ImageFile.Read(Input).AllSamples());

        File.AppendAllText(Input, "\n");
        Assert.Contains("has changed", ErrorOf(() => ImageFile.Write(source, Output, replacing)).Message);
    }

    [Fact]
    public void A_signed_file_gives_its_pictures_and_is_not_rewritten()
    {
        string file = Page(FullPage, Picture(), "<</ByteRange[0 1 2 3]/Contents<00>>>");
        Assert.Contains("signed", ErrorOf(() => Denoise(file, Smoothing)).Message);
        Assert.Equal([Input], Listing);
        Assert.Equal([0, 50, 100, 250], ImageFile.Read(Input).AllSamples());
    }

    [Fact]
    public void A_repaired_file_is_told_of_and_never_replaced()
    {
        Denoise(Page(FullPage, Flate(Noisy(1, 15))).Replace("\n1 0 obj", "\n%moved by a comment\n1 0 obj"), Smoothing);
        Assert.Contains("cross-references were wrong", Assert.Single(_warnings));
        var inPlace = new WriteOptions { Existing = ExistingFile.Replace };
        Assert.Contains("not replaced", ErrorOf(() => ImageFile.Denoise(Input, Input, Smoothing, inPlace)).Message);
    }

    [Fact]
    public void No_PDF_is_made_from_another_format()
    {
        Assert.Equal(TvErrorId.InvalidOptions, ErrorOf(() => ImageFile.Write(Noisy(1, 5), Output)).Id);
        Assert.Empty(Listing);
    }

    private static TvException ErrorOf(Action action) => Assert.Throws<TvException>(action);

    private static TvImage Noisy(int channels, double sigma) =>
        Samples.Waves(Side, Side, channels).AddNoise(new NoiseOptions { Sigma = sigma, Seed = 1 });

    private static string Flate(TvImage image, string colors = Grey)
    {
        var samples = new byte[Side * Side * image.Channels];
        new SampleRows(8).Pack(image.Pages[0].Colors, 0, Side * Side, samples);
        return Picture(Side, Side, colors + "/Filter/FlateDecode", samples.Deflated());
    }

    private TvImage Denoise(string file, DenoiseOptions options)
    {
        File.WriteAllBytes(Input, file.Raw());
        ImageFile.Denoise(Input, Output, options, context: Listener);
        return ImageFile.Read(Output);
    }
}
