using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.Samples;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

/// <summary>Small files that claim a vast picture, and outputs far larger than their sources.</summary>
public class ClaimTests
{
    private const int Side = 15000;

    private static readonly byte[] ShortSides = [.. Bytes.Little(Side, 2), .. Bytes.Little(Side, 2)];
    private static readonly byte[] LongSides = HandTiff.Words(Side, Side);

    [Theory]
    [InlineData("screen.gif", TvErrorId.ImageTooLarge)]
    [InlineData("ended.bmp", TvErrorId.ImageTooLarge)]
    [InlineData("cut.bmp", TvErrorId.CorruptImage)]
    [InlineData("lossless.webp", TvErrorId.ImageTooLarge)]
    [InlineData("lossy.webp", TvErrorId.CorruptImage)]
    public void A_vast_claim_is_refused_cheaply(string name, TvErrorId id)
    {
        byte[] file = Vast(name);
        void Refuse() => Assert.Equal(id, Assert.Throws<TvException>(() => Read(name, file, maxPixels: null)).Id);
        Assert.InRange(BytesAllocatedBy(Refuse), 0, 1 << 20);
    }

    [Fact]
    public void A_limit_that_is_given_allows_the_claim()
    {
        byte[] bytes = Patched(BmpTests.Nibbles, 18, HandTiff.Words(6000, 6000));
        Assert.Throws<TvException>(() => FileDecoder.Open("a.bmp", new MemoryStream(bytes), maxPixels: null));
        using var file = FileDecoder.Open("a.bmp", new MemoryStream(bytes), maxPixels: 36_000_000);
        Assert.Equal(36e6, file.Size.Pixels);
    }

    [Theory]
    [InlineData(".tif", null, true)]
    [InlineData(".tif", 20, false)]
    [InlineData(".png", null, false)]
    public void Growth_in_the_format_of_the_source_is_warned_of(string extension, int? quality, bool warns)
    {
        TvImage small = Read("a.tif", Write(Waves(256, 256, 3), ".tif", quality: 20));
        var saved = new Saved(small, extension, quality);
        Assert.Equal(warns, saved.Warnings.Exists(warning => warning.Contains("times as large") && warning.Contains("`Quality`")));
    }

    private static byte[] Vast(string name) => name switch
    {
        "screen.gif" => Patched(Write(Waves(4, 4, 1), ".gif"), 6, ShortSides),
        "ended.bmp" => Patched(BmpTests.Nibbles, 18, LongSides),
        "cut.bmp" => Patched(BmpTests.Nibbles[..^2], 18, LongSides),
        "lossy.webp" => Patched(Write(Waves(8, 8, 3), ".webp", quality: 80), 26, ShortSides),
        _ => Patched(Write(Waves(8, 8, 3), ".webp"), 21, Bytes.Little(Side | (Side << 14), 4)),
    };

    private static byte[] Patched(byte[] file, int at, byte[] patch) => [.. file[..at], .. patch, .. file[(at + patch.Length)..]];
}
