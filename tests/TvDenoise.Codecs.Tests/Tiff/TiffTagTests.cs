using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.HandTiff;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class TiffTagTests
{
    private const int PrivateTag = 45000;
    private const int NoteTableEnd = 8 + 2 + 12 + 4;

    private static readonly byte[] CameraName = [.. "A CAMERA'S OWN NAME"u8];
    private static readonly DenoiseOptions Deeper = new() { Beta = 10, Depth = 16 };

    [Theory]
    [InlineData(Tag.PhotoshopLayers, "layers")]
    [InlineData(Tag.Zeiss, "Zeiss")]
    [InlineData(Tag.OlympusSis, "Olympus")]
    public void Layers_and_blocks_with_offsets_are_dropped_with_a_warning(int tag, string subject)
    {
        var saved = new Saved(Of(Noisy(), Blob(tag, Noisy(1))).Read());
        Assert.False(saved.Tags.Has(tag));
        saved.AssertWarnsOf(subject);
    }

    [Fact]
    public void A_private_number_is_kept_unless_it_leads_to_unread_data()
    {
        var file = new HandTiff();
        int block = file.Put(CameraName);
        var saved = new Saved(file.Page(Noisy(), Longs(PrivateTag, block), Longs(PrivateTag + 1, 300)).Read());
        Assert.False(saved.Tags.Has(PrivateTag));
        Assert.Equal(300, saved.Tags.Number(PrivateTag + 1, 0));
        Assert.Contains($"{PrivateTag}", Assert.Single(saved.Warnings));
    }

    [Theory]
    [InlineData(".tif")]
    [InlineData(".png")]
    public void A_makers_offsets_follow_the_note(string extension)
    {
        TvImage image = new Saved(WithNote(start => start + NoteTableEnd), extension).Image;
        var saved = new Saved(image, ".tif");
        int name = NameOffsetIn(saved);
        Assert.Equal(CameraName, saved.File.Slice(name, CameraName.Length));
        Assert.Empty(saved.Warnings);
    }

    [Fact]
    public void A_note_that_counts_from_itself_is_copied() =>
        Assert.Equal(NoteTableEnd, NameOffsetIn(new Saved(WithNote(_ => NoteTableEnd))));

    [Fact]
    public void A_note_that_points_outside_itself_is_dropped_with_a_warning()
    {
        var saved = new Saved(WithNote(_ => 100));
        Assert.False(saved.Tags.Entries[Tag.ExifDirectory].Child.Has(Tag.MakerNote));
        saved.AssertWarnsOf("maker's note");
    }

    [Theory]
    [InlineData(Tag.ExifDirectory, TiffEntry.Long, 1, 900_000, "EXIF")]
    [InlineData(Tag.ExifDirectory, TiffEntry.Long, 1, 20, "EXIF")]
    [InlineData(Tag.Icc, TiffEntry.Undefined, 3000, 900_000, "ICC")]
    public void A_stale_pointer_costs_only_its_tag(int tag, int type, int count, int offset, string subject)
    {
        var saved = new Saved(Of(Noisy(), At(tag, type, count, offset)).Read());
        Assert.Equal(Noisy().Select(sample => (double)sample), saved.Image.GetSamples());
        Assert.False(saved.Tags.Has(tag));
        saved.AssertWarnsOf(subject);
    }

    [Fact]
    public void Both_descriptions_are_kept_in_their_order()
    {
        var saved = new Saved(Of(Noisy(), Text(Tag.Description, "<OME/>"), Text(Tag.Description, "ImageJ=1\n")).Read());
        Assert.Equal(["<OME/>", "ImageJ=1\n"], Description.Of(saved.Tags).Select(description => description.Text));
    }

    [Theory]
    [InlineData(
        "<OME><Pixels Type='uint8' SignificantBits='8'/></OME>",
        "<OME><Pixels Type='uint16' SignificantBits='16'/></OME>")]
    [InlineData("ImageJ=1\nmin=3.0\nunit=um\nmax=200.0\n", "ImageJ=1\nunit=um\n")]
    public void Descriptions_follow_a_new_depth(string before, string after)
    {
        TvImage image = Of(Noisy(), Text(Tag.Description, before), Shorts(Tag.MaxSampleValue, 255)).Read();
        var saved = new Saved(image.Denoise(Deeper));
        Assert.Equal(after, saved.Description);
        Assert.False(saved.Tags.Has(Tag.MaxSampleValue));
        saved.AssertWarnsOf("old bit depth");
    }

    [Fact]
    public void A_shape_gains_the_axis_of_a_palettes_colours()
    {
        int[] map = [.. Enumerable.Range(0, 3 * 256).Select(at => at * at * 77 % 65521)];
        Field shape = Text(Tag.Description, """{"shape": [16, 32], "axes": "YX"}""");
        var saved = new Saved(Of(Noisy(), shape, Shorts(Tag.Photometric, 3), Shorts(Tag.ColorMap, map)).Read());
        Assert.Equal("""{"shape": [16, 32, 3], "axes": "YXS"}""", saved.Description);
    }

    [Fact]
    public void A_stacks_description_does_not_go_into_another_format()
    {
        var saved = new Saved(Read("grey8-ome.tif"), ".png");
        Assert.False(saved.File.Holds("<OME"));
        saved.AssertWarnsOf("description");
    }

    [Fact]
    public void Statistics_of_the_old_samples_are_dropped()
    {
        const string Unit = """<Item name="UNIT">m</Item>""";
        var saved = new Saved(
            Of(Noisy(), Text(Tag.GdalMetadata, """<Item name="STATISTICS_MAXIMUM">9</Item>""" + Unit)).Read());
        Assert.Equal(Bytes.Ascii(Unit + '\0'), saved.Tags.Data(Tag.GdalMetadata));
        saved.AssertWarnsOf("statistics");
    }

    [Theory]
    [InlineData(Tag.Icc)]
    [InlineData(Tag.Description)]
    public void A_value_that_pages_share_is_held_and_written_once(int tag)
    {
        const int Length = 200_000;
        var file = new HandTiff();
        Field shared = At(tag, TiffEntry.Undefined, Length, file.Put(new byte[Length]));
        for (int page = 0; page < 50; page++)
            file.Page(Noisy(page), shared);

        TvImage image = file.Read();
        Assert.Single(
            image.Pages.Select(page => ((TiffOrigin)PageMetadata.Of(page).Native).Image.KeptTags.Data(tag)).Distinct());
        Assert.InRange(new Saved(image).File.Length, Length, 1.1 * file.Length);
    }

    private static int NameOffsetIn(Saved saved)
    {
        TiffEntry note = saved.Tags.Entries[Tag.ExifDirectory].Child.Entries[Tag.MakerNote];
        return saved.File.Little(note.Offset + NoteTableEnd - 8, 4);
    }

    /// <param name="nameOffset">What the note says of where its one value is, given its own start.</param>
    private static TvImage WithNote(Func<int, int> nameOffset)
    {
        var file = new HandTiff();
        int strip = file.Put(Noisy());
        byte[] row = [0x09, 0x02, TiffEntry.Undefined, 0, .. Words(CameraName.Length, nameOffset(file.Length))];
        byte[] note = [.. "OLYMP\0\u0001\0"u8, 1, 0, .. row, .. Words(0), .. CameraName];
        int exif = file.Directory(At(Tag.MakerNote, TiffEntry.Undefined, note.Length, file.Put(note)));
        return file.Page(strip, Pixels, Longs(Tag.ExifDirectory, exif)).Read();
    }
}
