using TvDenoise.Imaging;
using static TvDenoise.Codecs.Jpeg.JpegMarker;
using static TvDenoise.Codecs.Tests.JpegFiles;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class JpegMetadataTests
{
    private const string Id = "0123456789ABCDEF0123456789ABCDEF";

    private static byte[] GainMap => Plain.Inserting(2, Xmp("xmlns:hdrgm='http://ns.adobe.com/hdr-gain-map/1.0/'"));

    [Theory]
    [InlineData(".jpg")]
    [InlineData(".tif")]
    public void A_page_knows_the_ISO_of_its_EXIF(string extension)
    {
        const string Header = "4D4D002A00000008";
        const string PointerToExif = "0001" + "87690004000000010000001A" + "00000000";
        const string Iso64 = "0001" + "882700030000000100400000" + "00000000";
        byte[] exif = [.. "Exif\0\0"u8, .. Convert.FromHexString(Header + PointerToExif + Iso64)];
        byte[] file = Write(Read("a.jpg", Plain.Inserting(2, Segment(0xE1, exif))), extension);
        Assert.Equal(64, Read("b" + extension, file).Pages[0].Iso);
        Assert.Null(Read("c.jpg", Plain).Pages[0].Iso);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_gain_map_and_a_video_are_kept_where_the_index_says(bool bigEndian)
    {
        var warnings = new List<string>();
        byte[] source = WithSecondPicture(GainMap, bigEndian, after: Video);
        byte[] file = Write(Read("a.jpg", source), warnings: warnings, quality: 30);
        Assert.Empty(warnings);
        Assert.NotEqual(source.Length, file.Length);

        int origin = file.Find([.. "MPF\0"u8]) + 4;
        int Field(int entry, int field) => (int)file.Number(origin + 26 + (16 * entry) + (4 * field), 4, bigEndian);
        Assert.Equal(file.Length - GainMap.Length - Video.Length, Field(0, 1));
        Assert.Equal(GainMap, file.Slice(origin + Field(1, 2), Field(1, 1)));
        Assert.Equal(Video, file[^Video.Length..]);
    }

    [Theory]
    [InlineData(0x010001, false)]
    [InlineData(0x020002, true)]
    public void Another_view_is_warned_of_and_a_preview_is_not(int type, bool warns)
    {
        var warnings = new List<string>();
        byte[] file = Write(Read("a.jpg", WithSecondPicture(Plain, true, type)), warnings: warnings);
        Assert.Equal(Plain, file[^Plain.Length..]);
        Assert.Equal(warns, warnings.Exists(warning => warning.Contains("MPO")));
    }

    [Fact]
    public void An_index_of_pictures_that_are_gone_is_left_out()
    {
        var warnings = new List<string>();
        byte[] source = WithSecondPicture(GainMap, true)[..^GainMap.Length];
        Assert.False(Write(Read("a.jpg", source), warnings: warnings).Holds("MPF"));
        Assert.Contains("index", Assert.Single(warnings));
    }

    [Fact]
    public void A_video_straight_after_the_last_block_is_kept_whole()
    {
        // Its first marker is, by chance, an end marker.
        byte[] video = Video.Inserting(20, Prefix, EndOfImage);
        Assert.Equal([Prefix, EndOfImage, .. video], Write(Read("a.jpg", [.. Plain[..^2], .. video]))[^(video.Length + 2)..]);
    }

    [Fact]
    public void Unknown_data_after_the_picture_is_left_out_with_a_warning()
    {
        var warnings = new List<string>();
        Assert.Equal(EndOfImage, Write(Read("a.jpg", [.. Plain, .. Video[12..]]), warnings: warnings)[^1]);
        Assert.Contains("after the end", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("A caption", true)]
    [InlineData("\0\0\0\0A caption", true)]
    [InlineData("\r\n\0\0", false)]
    [InlineData("UUUUUUUU", false)]
    public void Only_padding_is_left_out_without_a_warning(string trailer, bool warns) =>
        Assert.Equal(warns, Read("a.jpg", [.. Plain, .. Bytes.Ascii(trailer)]).Losses().Any());

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Captions_after_the_picture_are_kept_and_their_offsets_follow(bool bigEndian)
    {
        byte[] Captions(int at)
        {
            byte[] Numbers(params int[] values) => [.. values.SelectMany(value => Bytes.Of(value, 4, bigEndian))];
            byte[] mark = Bytes.Ascii(bigEndian ? "AXS!" : "AXS*");
            byte[] afcp =
            [
                .. mark, .. Numbers(0x10001, 0), .. "IPTC"u8, .. Numbers(3, at + 24), .. "one"u8, .. mark, .. Numbers(at, 0),
            ];
            byte[] fotoStation = [.. "two"u8, 0, 1, .. Bytes.Big(13, 4), 0xA1, 0xB2, 0xC3, 0xD4];
            return [.. afcp, .. fotoStation, .. "six"u8, .. Bytes.Big(3, 4), .. "cbipcbbl"u8];
        }

        var warnings = new List<string>();
        TvImage image = Read("a.jpg", [.. Plain, .. Captions(Plain.Length)]);
        byte[] file = Write(image, warnings: warnings, quality: 30);
        int end = file.Length - Captions(0).Length;
        Assert.NotEqual(Plain.Length, end);
        Assert.Equal(Captions(end), file[end..]);
        Write(image, ".png", warnings);
        Assert.Contains("captions", Assert.Single(warnings));
    }

    [Fact]
    public void Another_format_gets_a_warning_and_no_XMP_that_points_to_the_video()
    {
        byte[] xmp = Xmp("GCamera:MotionPhoto=\"1\" dc:title='kept'", "<Container:Directory><rdf:Seq/></Container:Directory>");
        TvImage image = Read("a.jpg", [.. Plain.Inserting(2, xmp), .. Video]);
        var warnings = new List<string>();
        Assert.Equal(Packet("dc:title='kept'"), Through(image, ".png", warnings).FirstMetadata().Xmp);
        Assert.Contains("video", Assert.Single(warnings));
        Assert.True(Write(image).Find(xmp) > 0);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Extended_XMP_is_joined_for_another_format_or_warned_of(bool isWhole)
    {
        byte[] extension = Packet("photoshop:History='long'");
        byte[] Part(int start, int end) => Segment(App1,
        [
            .. Bytes.Ascii("http://ns.adobe.com/xmp/extension/\0" + Id),
            .. Bytes.Big(extension.Length, 4), .. Bytes.Big(start, 4), .. extension[start..end],
        ]);
        byte[] segments = [.. Xmp($"xmpNote:HasExtendedXMP='{Id}'"), .. Part(50, extension.Length), .. isWhole ? Part(0, 50) : []];

        var warnings = new List<string>();
        TvImage image = Read("a.jpg", Plain.Inserting(2, segments));
        byte[] xmp = Through(image, ".png", warnings).FirstMetadata().Xmp;
        Assert.Equal(isWhole, xmp.Holds("<rdf:Description photoshop:History='long'></rdf:Description></rdf:RDF>"));
        Assert.Equal(!isWhole, warnings.Exists(warning => warning.Contains("extended XMP")));
        Assert.False(xmp.Holds("HasExtendedXMP"));
        Assert.True(Write(image).Find(segments) > 0);
    }

    [Theory]
    [InlineData("2 1", "12", null)]
    [InlineData("1 2 1 2", "12", "more than one")]
    [InlineData("2", null, "damaged")]
    public void A_profile_is_kept_once_and_only_whole(string parts, string profile, string warning)
    {
        byte[] Part(string number) => Segment(App2, [.. "ICC_PROFILE\0"u8, (byte)(number[0] - '0'), 2, (byte)number[0]]);
        TvImage image = Read("a.jpg", Plain.Inserting(2, [.. parts.Split(' ').SelectMany(Part)]));
        TvImage copy = Read("a.jpg", Write(image));
        Assert.Equal(profile is null ? null : Bytes.Ascii(profile), copy.FirstMetadata().Icc);
        Assert.Contains(warning ?? "none", image.Losses().SingleOrDefault("none"));
        Assert.Empty(copy.Losses());
    }

    [Fact]
    public void Content_credentials_are_left_out_with_a_warning()
    {
        var warnings = new List<string>();
        byte[] source = Plain.Inserting(2, Segment(App11, [.. "JP\0\u0001jumbc2pa"u8]));
        Assert.False(Write(Read("a.jpg", source), warnings: warnings).Holds("c2pa"));
        Assert.Contains("credentials", Assert.Single(warnings));
    }
}
