using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.HandTiff;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class TiffPyramidTests
{
    private static readonly Field Reduced = Longs(Tag.SubfileType, 1);

    public static TheoryData<string> Pyramids => ["slide.tif", "levels-below.tif", "cloud.tif"];

    [Theory]
    [MemberData(nameof(Pyramids))]
    public void Every_directory_keeps_its_place_its_tiles_and_its_samples(string name)
    {
        var saved = new Saved(Read(name));
        Assert.Empty(saved.Warnings);
        Assert.Equal(Directories(BytesOf(name)).Select(Shape), Directories(saved.File).Select(Shape));
        Assert.Equal(Pictures(BytesOf(name)), Pictures(saved.File));
    }

    [Fact]
    public void The_level_of_a_slide_follows_its_page_and_the_thumbnail_and_label_stay()
    {
        TvImage slide = Read("slide.tif");
        double[][] before = Pictures(BytesOf("slide.tif"));
        double[][] after = Pictures(Write(slide.Changed(level => 255 - level)));
        Assert.Equal(1, slide.PageCount);
        Assert.Equal(before[2].Select(level => 255 - level), after[2], Near);
        Assert.Equal([before[1], before[3]], new[] { after[1], after[3] });
    }

    [Fact]
    public void Each_slice_of_an_OME_pyramid_has_its_own_levels_and_the_label_is_no_slice()
    {
        TvImage stack = Read("levels-below.tif");
        Assert.Equal([[0, 1]], stack.Stack.Volumes);
        double[][] before = Pictures(BytesOf("levels-below.tif"));
        double[][] after = Pictures(Write(stack.With([stack.Pages[0].Inverted(), stack.Pages[1]])));
        Assert.Equal(before[1..4].SelectMany(level => level).Select(level => 255 - level), after[1..4].SelectMany(level => level), Near);
        Assert.Equal([before[0], .. before[4..]], after[4..].Prepend(after[0]));
    }

    [Fact]
    public void Levels_follow_a_new_depth()
    {
        double[] level = Pictures(Write(Read("slide.tif").Changed(level => level, bits: 16)))[2];
        Assert.Equal(Pictures(BytesOf("slide.tif"))[2], level.Select(sample => sample / 257), Near);
    }

    [Fact]
    public void A_cloud_optimised_file_keeps_its_layout()
    {
        byte[] source = BytesOf("cloud.tif");
        byte[] file = Write(Read("cloud.tif").Changed(level => level / 2));
        Assert.True(file.Holds("LAYOUT=IFDS_BEFORE_DATA"));
        Assert.InRange(file.Little(4, 4), 0, source.Little(4, 4));

        // The page, its mask, the level and its mask.
        long[] starts = [.. TagsOf(file).Select(tags => tags.Number(Tag.TileOffsets, 0))];
        Assert.Equal([starts[2], starts[3], starts[0], starts[1]], starts.Order());
        Assert.Equal(TagsOf(file)[0].Number(Tag.TileLengths, 0), file.Little(starts[0] - 4, 4));
        Assert.Equal(Pictures(source)[1], Pictures(file)[1]);
    }

    [Fact]
    public void A_picture_that_only_claims_to_be_a_level_is_left_with_a_warning()
    {
        HandTiff file = Of(Noisy());
        Level(file, 2, [.. Step(2).AsEnumerable().Reverse()], Reduced);
        Level(file, 4, Step(4), Reduced);
        var saved = new Saved(file.Read().Changed(level => level / 2));
        double[][] after = Pictures(saved.File);
        Assert.Equal(Pictures(file.ToArray())[1], after[1]);
        Assert.Equal(Step(4).Select(level => level / 2.0), after[2], (a, b) => Math.Abs(a - b) < 4);
        Assert.Contains("16 x 8", Assert.Single(saved.Warnings));
    }

    [Fact]
    public void A_lone_preview_and_the_smaller_pages_of_a_document_are_pages()
    {
        Assert.Equal(2, Level(Of(Noisy()), 2, Step(2), Reduced).Read().PageCount);
        Assert.Equal(3, Level(Level(Of(Noisy()), 2, Step(2)), 4, Step(4)).Read().PageCount);
    }

    [Fact]
    public void A_level_takes_its_mean_from_what_is_neither_missing_nor_hidden()
    {
        Page page = TvImage.FromSamples("a", 4, 1, 8, [10, 7, 90, 200, 255, 255, 255, 0]).Pages[0] with { NoData = 7 };
        Page level = TvImage.FromSamples("a", 2, 1, 8, [0, 0, 255, 128]).Pages[0];
        Page repainted = new Shrinking(page, TestFiles.Workers).Repaint(level, new(2, 1));
        Assert.Equal([10, 90], repainted.Colors[0].Levels);
        Assert.Equal([255, 128], repainted.Alpha.Levels);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(16)]
    [InlineData(17)]
    [InlineData(32)]
    public void A_level_whose_size_was_rounded_down_is_found_and_made_again(int factor)
    {
        Page page = Samples.Waves(239, 190, 1).Pages[0];
        int width = page.Width / factor, height = page.Height / factor;
        int[] means =
        [
            .. from y in Enumerable.Range(0, height)
               from x in Enumerable.Range(0, width)
               select (int)Math.Round(Enumerable.Range(0, factor * factor).Average(at =>
                   page.Value(0, (((y * factor) + (at / factor)) * page.Width) + (x * factor) + (at % factor)))),
        ];
        Page level = TvImage.FromSamples("a", width, height, 8, means).Pages[0];
        var shrinking = new Shrinking(page, TestFiles.Workers);
        Assert.Equal(new(factor, factor), shrinking.ScaleOf(level));
        Page made = shrinking.Repaint(level.Inverted(), new(factor, factor));
        Assert.Equal(level.Colors[0].Levels, made.Colors[0].Levels, (a, b) => Near(a, b));
    }

    [Theory]
    [InlineData(Tag.SubDirectories, "SubIFDs")]
    [InlineData(Tag.HamamatsuFormat, "NDPI")]
    public void What_cannot_be_kept_is_warned_of_and_protects_the_source(int tag, string warning)
    {
        TvImage image = Of(Noisy(), Longs(tag, 900_000)).Read();
        Assert.Contains(warning, Assert.Single(image.Losses()));
        Assert.True(SourceFormat.Of(image).HasUnreadData);
    }

    [Fact]
    public void Another_format_is_warned_of_the_levels_and_the_label() =>
        Assert.Matches("levels.*label", Assert.Single(new Saved(Read("slide.tif"), ".png").Warnings));

    [Fact]
    public void Strips_that_GDAL_left_out_are_missing_samples()
    {
        Field[] sparse = [Longs(Tag.RowsPerStrip, 8), Longs(Tag.StripOffsets, 8, 0), Longs(Tag.StripLengths, Pixels / 2, 0)];
        byte[] half = Noisy()[..(Pixels / 2)];
        Assert.Equal([7], Of(half, [.. sparse, Text(Tag.GdalNoData, "7")]).Read().GetSamples()[half.Length..].Distinct());
        Assert.Equal(TvErrorId.CorruptImage, Of(half, sparse).Refusal().Id);
    }

    private static bool Near(double one, double other) => Math.Abs(one - other) <= 1;

    private static byte[] Step(int factor) =>
        [.. Enumerable.Range(0, Pixels / factor / factor).Select(pixel => (byte)Clean(pixel * factor))];

    private static HandTiff Level(HandTiff file, int factor, byte[] samples, params Field[] fields) =>
        file.Page(samples, [Longs(Tag.Width, Width / factor), Longs(Tag.Height, Height / factor), .. fields]);

    /// <summary>Each of the chain, and after it those below it.</summary>
    private static TiffDirectory[] Directories(byte[] file)
    {
        var parser = new TiffParser(new FileBytes(new MemoryStream(file)), Assert.Fail);
        return [.. parser.Pages().SelectMany(tags => parser.Below(tags).Prepend(tags))];
    }

    private static string Shape(TiffDirectory tags)
    {
        int[] telling = [Tag.Width, Tag.Height, Tag.TileWidth, Tag.TileHeight, Tag.SubfileType, Tag.Compression];
        return $"{string.Join(' ', telling.Select(tag => tags.Number(tag, 0)))}, {tags.Numbers(Tag.SubDirectories).Length} below";
    }

    /// <summary>The samples of every directory, whatever it is for.</summary>
    private static double[][] Pictures(byte[] file) => Array.ConvertAll(Directories(file), tags =>
    {
        var bytes = new FileBytes(new MemoryStream(file));
        var layout = new TiffLayout(tags);
        var chunks = new TiffChunks(bytes, layout, _ => 0, mayBeSparse: false, Assert.Fail);
        var image = new TiffImage(layout, chunks, new TiffColors(layout, null, null));
        return new TvImage("", null, new TiffSamples(bytes, image, TestFiles.Workers, Assert.Fail).Read()).AllSamples();
    });
}
