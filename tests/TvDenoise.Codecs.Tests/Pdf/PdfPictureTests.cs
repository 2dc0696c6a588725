using TvDenoise.Codecs.Jpeg;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.HandPdf;

namespace TvDenoise.Codecs.Tests;

public class PdfPictureTests
{
    [Theory]
    [InlineData("mixed.pdf")]
    [InlineData("mixed-linearized.pdf")]
    [InlineData("mixed-ascii.pdf")]
    public void The_pictures_are_those_that_went_in(string name)
    {
        string[] sources = ["grey8.png", "rgb8-palette.png", "grey1-fax.tif", "lossy-grey.jpg"];
        Assert.Equal(
            sources.SelectMany(source => TestFiles.Read(source).AllSamples()),
            TestFiles.Read($"pdf/{name}").AllSamples());
    }

    [Theory]
    [InlineData("filters.pdf", "grey8.png", 6)]
    [InlineData("faxes.pdf", "fax-runs.tif", 10)]
    public void Every_coding_gives_the_same_samples(string name, string source, int count)
    {
        TvImage image = TestFiles.Read($"pdf/{name}");
        Assert.Empty(image.Losses());
        double[] samples = TestFiles.Read(source).GetSamples();
        Assert.Equal(Enumerable.Repeat(samples, count).SelectMany(page => page), image.AllSamples());
    }

    [Theory]
    [InlineData(Grey + "/Filter/RunLengthDecode", "FE07000980", "7 7 7 9")]
    [InlineData(Grey + "/Decode[1 0]", "0005FAFF", "255 250 5 0")]
    [InlineData("/ImageMask true", "4080", "0 1 1 0")]
    [InlineData("/ImageMask true/Decode[1 0]", "4080", "1 0 0 1")]
    [InlineData("/BitsPerComponent 1/ColorSpace[/Indexed/DeviceRGB 1<FFFFFF000000>]", "40C0", "1 0 0 0")]
    [InlineData("/BitsPerComponent 2/ColorSpace[/Indexed/DeviceGray 2(abc)]", "10B0", "97 98 99 99")]
    [InlineData("/BitsPerComponent 2/ColorSpace[/Indexed/DeviceGray 3(abcd)]/Decode[3 0]", "10B0", "100 99 98 97")]
    [InlineData("/BitsPerComponent 16/ColorSpace[/CalGray<<>>]", "000101000000FFFF", "1 256 0 65535")]
    public void A_picture_reads_as_it_is_shown_before_and_after_it_is_written(string entries, string hex, string shown)
    {
        string file = Page(FullPage, Picture(entries, Convert.FromHexString(hex)));
        Assert.Equal(shown, string.Join(' ', file.Read().AllSamples()));
        Assert.Equal(shown, string.Join(' ', Rewritten(file.Raw()).Text().Read().AllSamples()));
    }

    [Fact]
    public void The_dictionary_overrules_a_height_that_a_scanner_guessed()
    {
        byte[] jpeg = JpegFiles.Plain;
        double[] samples = TestFiles.Read("a.jpg", jpeg).AllSamples();
        Bytes.Big(5000, 2).CopyTo(jpeg, jpeg.Find(JpegMarker.Prefix, JpegMarker.Baseline) + 5);
        string picture = Picture(40, 24, "/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/DCTDecode", jpeg);
        Assert.Equal(samples, Page(FullPage, picture).Read().AllSamples());
    }

    [Theory]
    [InlineData(Grey + "/Filter/JBIG2Decode", "JBIG2")]
    [InlineData("/Filter/JPXDecode", "JPEG 2000")]
    [InlineData("/ColorSpace/DeviceCMYK/BitsPerComponent 8", "CMYK")]
    [InlineData("/ColorSpace[/Lab<<>>]/BitsPerComponent 8", "colours other than grey and RGB")]
    [InlineData(Grey + "/Mask[0 0]", "colours that a mask depends on")]
    [InlineData(Grey + "/Filter/FlateDecode", "data that cannot be decoded")]
    [InlineData("/ColorSpace/DeviceRGB/BitsPerComponent 8", "data that cannot be decoded")]
    public void What_cannot_be_read_is_no_page_and_is_told_with_its_page(string entries, string kind)
    {
        TvImage image = Page("/A Do /B Do", Picture(entries), Picture()).Read();
        Assert.Equal([0, 50, 100, 250], image.AllSamples());
        Assert.Equal([$"Some pictures in it were passed over: {kind} on page 1."], image.Losses());
    }

    [Fact]
    public void Pictures_come_once_in_the_order_of_drawing_and_masks_do_not_come()
    {
        string form = Stream("/Subtype/Form", "/B Do /A Do");
        string masked = Picture(Grey + "/SMask 8 0 R", 1, 1, 1, 1);
        TvImage image = Page("/C Do /A Do", masked, Picture(Grey, 2, 2, 2, 2), form, Picture()).Read();
        Assert.Equal([2, 2, 2, 2, 1, 1, 1, 1], image.AllSamples());
    }

    [Theory]
    [InlineData("000", "2 0 0 4 0 0", 1)]
    [InlineData("090", "2 0 0 4 0 0", 6)]
    [InlineData("180", "2 0 0 4 0 0", 3)]
    [InlineData("-90", "2 0 0 4 0 0", 8)]
    [InlineData("000", "2 0 0 -4 0 0", 4)]
    [InlineData("090", "0 2 -4 0 0 0", 1)]
    public void A_picture_has_the_resolution_and_the_turn_of_its_place(string rotation, string matrix, int orientation)
    {
        string file = Page($"q 9 0 0 9 0 0 cm Q {matrix} cm /A Do", Picture());
        TvImage image = TestFiles.Through(file.Replace("Rotate 000", $"Rotate {rotation}").Read(), ".tif");
        Assert.Equal(orientation, image.Pages[0].Orientation);
        Assert.Equal((72, 36), image.FirstMetadata().Resolution.Per(inches: 1, most: 1000));
    }

    [Theory]
    [InlineData("/A Do", "", 400, PictureRole.Sheet)]
    [InlineData("/A Do", "", 399, PictureRole.Small)]
    [InlineData(".4 0 0 .4 0 0 cm /A Do", "", 400, PictureRole.Small)]
    [InlineData("/A Do .1 0 0 .1 0 0 cm /B Do", "", 400, PictureRole.Layer)]
    [InlineData("/A Do BI /W 1/H 1/IM true ID x EI\n  Q   ", "", 400, PictureRole.Layer)]
    [InlineData("/A Do", "/Mask 6 0 R", 400, PictureRole.Layer)]
    [InlineData(".5 0 0 1 0 0 cm /A Do 1 0 0 1 1 0 cm /B Do", "", 400, PictureRole.Sheet)]
    internal void A_sheet_is_large_and_lies_alone(string content, string entries, int width, PictureRole role)
    {
        string picture = Picture(width, 1, Grey + entries, new byte[width]);
        Assert.Equal(role, Page($"600 0 0 400 0 0 cm {content}", picture, Picture()).Raw().Open().Pictures[0].Role);
    }

    [Fact]
    public void Pages_are_named_in_ranges() =>
        Assert.Equal("pages 1-3, 7, 9-10", Pdf.LeftPictures.Name([1, 2, 3, 7, 9, 10]));
}
