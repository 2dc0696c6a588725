using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.HandTiff;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class TiffStackTests
{
    private const string ImageJ = "ImageJ=1.54\nimages=3\nslices=3\nunit=um\n";
    private const string Truncated = """{"shape": [3, 16, 32], "truncated": true}""";

    private static readonly byte[] ThreePlanes = [.. Noisy(0), .. Noisy(1), .. Noisy(2)];

    [Theory]
    [InlineData(ImageJ)]
    [InlineData(Truncated)]
    [InlineData("""{"shape": [3, 16, 32]}""")]
    public void A_stack_with_one_directory_keeps_its_planes_and_its_form(string description)
    {
        var saved = new Saved(Stack(Text(Tag.Description, description)).Read());
        Assert.Equal(ThreePlanes.Select(sample => (double)sample), saved.Image.AllSamples());
        Assert.Equal(description, saved.Description);
        Assert.Single(TagsOf(saved.File));
        Assert.Empty(saved.Warnings);
    }

    [Fact]
    public void Each_series_may_be_a_stack_with_one_directory()
    {
        HandTiff file = Stack(Text(Tag.Description, Truncated)).Page(Noisy(3));
        var saved = new Saved(file.Read());
        Assert.Equal(ThreePlanes.Concat(Noisy(3)).Select(sample => (double)sample), saved.Image.AllSamples());
        Assert.Equal(2, TagsOf(saved.File).Length);
    }

    [Fact]
    public void A_MetaMorph_stack_keeps_its_planes_and_its_settings()
    {
        const int CalibrationId = 4;
        var file = new HandTiff();
        int planes = file.Put(ThreePlanes);
        int settings = file.Put(Words(3, 1, CalibrationId, file.Put(Words(65, 1000))));
        byte[] times = Words([.. Enumerable.Range(1, 3 * 6)]);
        file.Page(
            planes,
            Pixels,
            At(Tag.MetaMorphSettings, TiffEntry.Long, 2, settings),
            At(Tag.MetaMorphPlanes, TiffEntry.Rational, 3, file.Put(times)));

        var saved = new Saved(file.Read());
        Assert.Equal(ThreePlanes.Select(sample => (double)sample), saved.Image.AllSamples());
        Assert.Equal([[0, 1, 2]], saved.Image.Stack.Volumes);
        Assert.Equal(times, saved.File.Slice((int)saved.Tags.Entries[Tag.MetaMorphPlanes].Offset, times.Length));
        int calibration = saved.File.Little(saved.Tags.Entries[Tag.MetaMorphSettings].Offset + 12, 4);
        Assert.Equal(Words(65, 1000), saved.File.Slice(calibration, 8));
        Assert.Empty(saved.Warnings);
    }

    [Fact]
    public void A_page_copied_out_of_a_stack_is_read_and_loses_the_count()
    {
        var saved = new Saved(Of(Noisy(), Text(Tag.Description, ImageJ)).Read());
        Assert.Equal("ImageJ=1.54\nunit=um\n", saved.Description);
        saved.AssertWarnsOf("pages that it does not have");
    }

    [Fact]
    public void A_stack_that_breaks_off_is_corrupt()
    {
        byte[] file = BytesOf("stack-one-directory.tif");
        Assert.Equal(TvErrorId.CorruptImage, Assert.Throws<TvException>(() => Read("a.tif", file[..^300])).Id);
    }

    [Theory]
    [InlineData(Pixels, 7, true)]
    [InlineData(Pixels - 2, 7, false)]
    [InlineData(4 * Pixels, 0, false)]
    public void A_page_of_bytes_that_nothing_accounts_for_is_reported(int length, byte value, bool isReported)
    {
        var file = new HandTiff();
        file.Put([.. Enumerable.Repeat(value, length)]);
        TvImage image = file.Page(Noisy()).Read();
        Assert.Equal(isReported, SourceFormat.Of(image).HasUnreadData);
        Assert.Equal(isReported, new Saved(image).Warnings.Exists(warning => warning.Contains("no page or tag")));
    }

    [Fact]
    public void A_planar_page_stays_planar()
    {
        var saved = new Saved(Read("rgb16-planar.tif"));
        Assert.Equal(TiffLayout.Planar, saved.Tags.Number(Tag.PlanarConfiguration, 0));
        long green = saved.Tags.Numbers(Tag.StripOffsets)[1];
        Assert.Equal(
            Expected(16, 1, 0),
            Enumerable.Range(0, 19 * 11).Select(at => (double)saved.File.Little(green + (2 * at), 2)));
    }

    [Fact]
    public void Five_channels_are_five_pages_and_one_directory_again()
    {
        var saved = new Saved(Read("five-channels.tif"));
        Assert.Equal(5, Assert.Single(TagsOf(saved.File)).Number(Tag.SamplesPerPixel, 0));
        Assert.Equal(Enumerable.Range(0, 5).SelectMany(channel => Expected(8, channel, 0)), saved.Image.AllSamples());
        Assert.Equal([0, 1, 2, 3, 4], saved.Image.Stack.Channels);
    }

    [Fact]
    public void Alpha_keeps_its_place_among_further_channels()
    {
        byte[] strip = [.. Enumerable.Range(0, 6).SelectMany(Noisy)];
        TvImage image = Of(
            strip,
            Shorts(Tag.SamplesPerPixel, 6),
            Shorts(Tag.Photometric, 2),
            Shorts(Tag.ExtraSamples, 0, 2, 0)).Read();
        Assert.Equal([4, 2, 2], image.Pages.Select(page => page.ChannelCount));
        var saved = new Saved(image);
        Assert.Equal([0, 2, 0], saved.Tags.Numbers(Tag.ExtraSamples));
        Assert.Equal(strip, saved.File.Slice((int)saved.Tags.Number(Tag.StripOffsets, 0), strip.Length));
    }

    [Theory]
    [InlineData("grey8-imagej.tif", new[] { 0, 1, 0, 1, 0, 1 })]
    [InlineData("grey8-ome.tif", new[] { 0, 0, 0, 0, 0, 0 })]
    public void Each_page_knows_its_channel(string name, int[] channels) =>
        Assert.Equal(channels, Enumerable.Range(0, 6).Select(Read(name).Stack.ChannelOf));

    private static HandTiff Stack(params Field[] fields)
    {
        var file = new HandTiff();
        return file.Page(file.Put(ThreePlanes), Pixels, fields);
    }
}
