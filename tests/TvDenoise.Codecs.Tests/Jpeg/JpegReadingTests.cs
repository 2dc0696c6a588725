using TvDenoise.Codecs.ImageSharp;
using TvDenoise.Codecs.Jpeg;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Jpeg.JpegMarker;
using static TvDenoise.Codecs.Tests.JpegFiles;
using static TvDenoise.Codecs.Tests.Samples;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class JpegReadingTests
{
    [Theory]
    [InlineData("lossy-grey.jpg")]
    [InlineData("lossy-progressive.jpg")]
    [InlineData("cmyk.jpg")]
    [InlineData("tagged.jpg")]
    public void An_ordinary_file_has_the_pixels_that_the_library_gives_it(string name) => AssertAsTheLibrary(BytesOf(name));

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void Bands_have_the_pixels_of_the_whole(int restartInterval)
    {
        byte[] file = InScans([[0, 1, 2]], restartInterval, width: 1003, height: 601);
        Assert.InRange(JpegPicture.Parse(file, default).Scans.BandHeight, 16, 300);
        AssertAsTheLibrary(file);
    }

    [Theory]
    [InlineData("0 1 2", 0)]
    [InlineData("0 12", 0)]
    [InlineData("0 12", 2)]
    [InlineData("2 01", 3)]
    public void Any_split_into_scans_gives_the_same_picture(string scans, int restartInterval)
    {
        int[][] components = [.. scans.Split(' ').Select(scan => scan.Select(digit => digit - '0').ToArray())];
        Assert.Empty(AssertSame(InScans([[0, 1, 2]]), InScans(components, restartInterval)));
    }

    [Fact]
    public void A_missing_scan_is_corrupt() => AssertCorrupt("a.jpg", InScans([[0], [1]]), "scans are missing");

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(701)]
    public void Stray_bytes_between_segments_are_passed_over_with_a_warning(int count)
    {
        foreach (byte[] file in new[] { Plain, BytesOf("lossy-progressive.jpg") })
        {
            byte[] stray = file.Inserting(file.Find(Prefix, QuantizationTables), new byte[count]);
            Assert.Contains("Stray bytes", Assert.Single(AssertSame(file, stray)));
        }
    }

    [Fact]
    public void Fill_and_padding_are_no_defect()
    {
        Assert.Empty(AssertSame(Plain, Plain.Inserting(2, Prefix, Prefix, Prefix)));
        Assert.Empty(AssertSame(Plain, Plain.Inserting(Plain.Length - 2, new byte[3000])));
        Assert.Empty(AssertSame(Plain, [.. Plain, .. new byte[3000]]));
    }

    [Theory]
    [InlineData(0, 1, 2)]
    [InlineData(1, 1, 1)]
    [InlineData('Y', 'C', 'c')]
    public void Components_are_YCbCr_whatever_their_numbers(int first, int second, int third) =>
        AssertSame(Plain, WithoutJfif(first, second, third));

    [Fact]
    public void Components_named_RGB_are_not_converted()
    {
        TvImage image = Read("a.jpg", Plain);
        double luma = (0.299 * image.GetSamples(0)[0]) + (0.587 * image.GetSamples(1)[0]) + (0.114 * image.GetSamples(2)[0]);
        Assert.Equal(luma, Read("a.jpg", WithoutJfif('R', 'G', 'B')).GetSamples(0)[0], 1.0);
    }

    [Fact]
    public void A_whole_picture_without_its_end_marker_is_read_with_a_warning()
    {
        foreach (byte[] file in new[] { Plain, BytesOf("lossy-progressive.jpg") })
        {
            Assert.Contains("end marker", Assert.Single(AssertSame(file, file[..^2])));
            AssertCorrupt("a.jpg", file[..^4]);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    [InlineData(65535)]
    public void The_height_may_come_after_the_scan(int statedHeight)
    {
        byte[] file = Plain.Inserting(Plain.Length - 2, Segment(NumberOfLines, 0, 24));
        Bytes.Big(statedHeight, 2).CopyTo(file, file.Find(Prefix, Baseline) + 5);
        Assert.Empty(AssertSame(Plain, file));
    }

    [Fact]
    public void A_video_frame_means_the_typical_Huffman_tables()
    {
        byte[] file = BytesOf("tagged.jpg");
        int tables = file.AsSpan().LastIndexOf((byte[])[Prefix, HuffmanTables, 0, 31, 0]);
        int scan = file.AsSpan().LastIndexOf((byte[])[Prefix, StartOfScan]);
        AssertSame(file, [.. file[..tables], .. file[scan..]]);
    }

    [Fact]
    public void A_lost_restart_interval_is_corrupt()
    {
        byte[] file = InScans([[0, 1, 2]], restartInterval: 1);
        AssertCorrupt("a.jpg", [.. file[..file.Find(Prefix, RestartAfter(1))], .. file[file.Find(Prefix, RestartAfter(2))..]]);
    }

    [Theory]
    [InlineData("lossy-grey.jpg", Baseline)]
    [InlineData("lossy-progressive.jpg", Progressive)]
    public void A_small_file_that_claims_a_vast_picture_is_refused_cheaply(string name, byte frameMarker)
    {
        byte[] file = BytesOf(name);
        Bytes.Big((8000 << 16) | 8000, 4).CopyTo(file, file.Find(Prefix, frameMarker) + 5);
        Assert.InRange(BytesAllocatedBy(() => AssertCorrupt("a.jpg", file)), 0, 1 << 20);
    }

    private static byte[] WithoutJfif(params int[] ids)
    {
        byte[] file = [.. Plain[..2], .. Plain[20..]];
        for (int index = 0; index < ids.Length; index++)
        {
            file[file.Find(Prefix, Baseline) + 10 + (3 * index)] = (byte)ids[index];
            file[file.Find(Prefix, StartOfScan) + 5 + (2 * index)] = (byte)ids[index];
        }

        return file;
    }

    /// <returns>The warnings for the odd file.</returns>
    private static IReadOnlyList<string> AssertSame(byte[] ordinary, byte[] odd)
    {
        TvImage image = Read("a.jpg", odd);
        Assert.Equal(Read("a.jpg", ordinary).AllSamples(), image.AllSamples());
        return image.Losses();
    }

    /// <summary>By reflection, since only the codecs may be compiled against ImageSharp.</summary>
    private static void AssertAsTheLibrary(byte[] file)
    {
        Page ours = Read("a.jpg", file).Pages[0];
        object decoder = Activator.CreateInstance(Type.GetType("SixLabors.ImageSharp.Formats.Jpeg.JpegDecoder, SixLabors.ImageSharp"));
        var decode = typeof(ImageSharpCalls).GetMethods().Single(method => method.ReturnType == typeof(Page));
        var whole = (Page)decode.Invoke(null, [decoder, file, ours.Width, ours.Height, ours.ChannelCount, CancellationToken.None]);
        for (int color = 0; color < ours.ChannelCount; color++)
            Assert.Equal(whole[color].Levels.AsSpan(), ours[color].Levels.AsSpan());
    }
}
