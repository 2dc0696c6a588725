using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.HandTiff;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class TiffPagingTests
{
    private static readonly WriteContext Context = new(null, Assert.Fail, TestFiles.Workers);

    public static TheoryData<string> Tiffs => [.. Names.Where(name =>
        name.EndsWith(".tif", StringComparison.Ordinal) && !name.Contains("unsupported") && !name.Contains("cmyk"))];

    [Theory]
    [MemberData(nameof(Tiffs))]
    public void Pages_are_as_the_headers_say_and_may_be_read_and_written_in_any_order(string name)
    {
        using FileDecoder reader = Open(BytesOf(name));
        FilePages pages = reader.OpenPages(TestFiles.Workers);
        using var file = new MemoryStream();
        var writer = new FileEncoder(pages.Source.Codec, file, Context, pages.Source, pages.Count);
        var encoded = new EncodedPage[pages.Count];
        Parallel.For(0, pages.Count, number =>
        {
            Page page = pages.Read(number, TestFiles.Workers);
            Assert.Equal(pages.Infos[number], page.Info);
            encoded[number] = writer.Encode(page, number);
        });
        foreach (EncodedPage page in Enumerable.Reverse(encoded))
            writer.Append(page);
        writer.Finish();
        Assert.Equal(Read(name).AllSamples(), Read(name, file.ToArray()).AllSamples());
    }

    [Fact]
    public void A_float_page_has_the_range_of_the_whole_file()
    {
        var file = new HandTiff();
        foreach (float top in new[] { 2f, 50f, -7f })
        {
            byte[] strip = [.. Enumerable.Range(1, Pixels).SelectMany(at => BitConverter.GetBytes(top * at / Pixels))];
            file.Page(strip, Shorts(Tag.BitsPerSample, 32), Shorts(Tag.SampleFormat, TiffLayout.FloatFormat));
        }

        using FileDecoder reader = Open(file.ToArray());
        Assert.Equal(new FloatRange(-7, 50), reader.OpenPages(TestFiles.Workers).Read(0, TestFiles.Workers).Range);
    }

    [Theory]
    [InlineData("grey8-ome.tif", 2000, true, 6)]
    [InlineData("grey8-ome.tif", 20_000, false, 6)]
    [InlineData("grey8-imagej.tif", 1500, false, 1)]
    [InlineData("grey8-imagej.tif", 20_000, false, 6)]
    public void Past_the_reach_of_its_offsets_a_file_takes_another_form(
        string name, long limit, bool isBig, int directories)
    {
        TvImage image = Read(name);
        using var file = new MemoryStream();
        var output = new TiffOutput(file, classicLimit: limit);
        var encoder = new TiffEncoder(output, image.PageCount, Context);
        for (int number = image.PageCount - 1; number >= 0; number--)
            encoder.Encode(image.Pages[number], number)();
        encoder.Finish();

        Assert.Equal(isBig, TiffForm.Of(file.ToArray()).Value.IsBig);
        Assert.Equal(directories, TagsOf(file.ToArray()).Length);
        Assert.Equal(image.AllSamples(), Read(name, file.ToArray()).AllSamples());
    }

    [Fact]
    public void By_default_the_limit_is_on_what_is_held_at_once()
    {
        byte[] file = Faxes(stripLength: 5000, sharesStrip: false);
        using FileDecoder reader = Open(file);
        Assert.InRange(reader.Size.Pixels, ImageSize.DefaultLimit + 1, double.MaxValue);
        Assert.Equal(TvErrorId.ImageTooLarge, Assert.Throws<TvException>(() => reader.RequireRoomFor(reader.Size)).Id);
        Assert.Equal(TvErrorId.ImageTooLarge, Assert.Throws<TvException>(() => Open(file, ImageSize.DefaultLimit)).Id);
    }

    [Theory]
    [InlineData(500, false)]
    [InlineData(500_000, true)]
    public void A_small_file_that_claims_a_vast_output_is_refused_at_once(int stripLength, bool sharesStrip) =>
        Assert.Equal(
            TvErrorId.ImageTooLarge,
            Assert.Throws<TvException>(() => Open(Faxes(stripLength, sharesStrip))).Id);

    private static FileDecoder Open(byte[] file, long? maxPixels = null) =>
        FileDecoder.Open("a.tif", new MemoryStream(file), maxPixels);

    /// <summary>40 blank pages of 8 million pixels. Each set bit repeats a line.</summary>
    private static byte[] Faxes(int stripLength, bool sharesStrip)
    {
        byte[] strip = [.. Enumerable.Repeat((byte)0xFF, stripLength)];
        var file = new HandTiff();
        int shared = sharesStrip ? file.Put(strip) : 0;
        Field[] fields =
            [Longs(Tag.Width, 2000), Longs(Tag.Height, 4000), Shorts(Tag.BitsPerSample, 1), Shorts(Tag.Compression, 4)];
        for (int page = 0; page < 40; page++)
            file.Page(sharesStrip ? shared : file.Put(strip), stripLength, fields);
        return file.ToArray();
    }
}
