using CsCheck;
using TvDenoise.Codecs.Jpeg;
using TvDenoise.Codecs.Png;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class DamageTests
{
    private const long MostPixels = 100_000;
    private const long MostBytes = 32 << 20;

    /// <summary>Forms that no file in tests/files has.</summary>
    private static readonly Dictionary<string, byte[]> Built = new()
    {
        ["split-scans.jpg"] = JpegFiles.InScans([[0], [1, 2]], restartInterval: 2),
        ["motion.jpg"] = JpegFiles.WithSecondPicture(JpegFiles.Plain, bigEndian: true, after: JpegFiles.Video[..40]),
        ["disposal.gif"] = GifTests.Animation,
        ["nibbles.bmp"] = BmpTests.Nibbles,
        ["fields.bmp"] = BmpTests.FourBitFields,
    };

    private static readonly string[] Pdfs = ["pdf/mixed-linearized.pdf", "pdf/filters.pdf", "pdf/faxes.pdf"];

    public static TheoryData<string> Files =>
        [.. Names.Where(name => !name.Contains("unsupported")), .. Pdfs, .. Built.Keys];

    [Theory]
    [MemberData(nameof(Files))]
    public async Task Any_truncation_gives_the_whole_picture_or_an_error_of_ours(string name)
    {
        byte[] whole = Whole(name);
        double[] samples = Read(name, whole).AllSamples();
        await Bounded(() =>
        {
            // The last number of a plain Netpbm file may lack its space, so a cut inside that number cannot be told.
            for (int length = 0; length < whole.Length - (name.Contains("plain") ? 4 : 0); length += 1 + (whole.Length / 400))
            {
                if (TryRead(name, whole[..length]) is not { } image)
                    continue;

                // A GIF that is cut between two frames is one with no end mark, and the warning says so.
                bool mayLackFrames = image.Losses().Any(loss => loss.Contains("the rest were cut off"));
                Assert.Equal(mayLackFrames ? samples[..image.AllSamples().Length] : samples, image.AllSamples());
            }
        });
    }

    [Theory]
    [MemberData(nameof(Files))]
    public async Task Any_changed_byte_gives_a_picture_that_can_be_saved_or_an_error_of_ours(string name)
    {
        byte[] whole = Whole(name);
        Gen<int> places = Gen.OneOf(Gen.Int[0, Math.Min(200, whole.Length - 1)], Gen.Int[0, whole.Length - 1]);
        Gen<byte> values = Gen.OneOf(Gen.Byte, Gen.OneOf<byte>(0, 1, 127, 128, 255));
        var changes = Gen.Select(places, values);
        var random = new PCG(1, 2026);
        await Bounded(() =>
        {
            for (int trial = 0; trial < 250; trial++)
            {
                byte[] changed = [.. whole];
                var (at, value) = changes.Generate(random, null, out _);
                changed[at] = value;
                if (name.EndsWith(".png", StringComparison.Ordinal) && trial % 4 != 0)
                    PngFiles.Reseal(changed);
                if (TryRead(name, changed) is { } image && trial % 5 == 0)
                    Assert.Equal(image.Width, Read(name, Saved(image, changed)).Width);
            }
        });
    }

    [Theory]
    [InlineData("lossy-grey.jpg")]
    [InlineData("lossy-progressive.jpg")]
    public void A_JPEG_that_was_cut_and_given_an_end_marker_is_corrupt(string name)
    {
        byte[] whole = BytesOf(name);
        for (int length = whole.Find(JpegMarker.Prefix, JpegMarker.StartOfScan); length < whole.Length - 4; length++)
            Samples.AssertCorrupt(name, [.. whole[..length], JpegMarker.Prefix, JpegMarker.EndOfImage]);
    }

    [Fact]
    public void A_PNG_with_sound_chunks_and_too_few_rows_is_corrupt()
    {
        var header = new PngHeader(4, 4, 8, PngColorType.Grey);
        Samples.AssertCorrupt("a.png", PngFiles.Of(header.ToChunk(), new("IDAT", new byte[15].Deflated())));
    }

    [Fact]
    public void A_crash_in_a_decoder_is_not_blamed_on_the_file()
    {
        var error = Assert.Throws<TvException>(() => ReadFaults.Guard(() => Array.Empty<byte>().Big(0, 4)));
        Assert.Equal(TvErrorId.InternalError, error.Id);
    }

    /// <summary>A PDF is written from its source, and any other format from its pages.</summary>
    private static byte[] Saved(TvImage image, byte[] source) =>
        SourceFormat.Of(image).Codec == Formats.Pdf ? HandPdf.Rewritten(source) : Write(image);

    private static byte[] Whole(string name) => Built.GetValueOrDefault(name) ?? BytesOf(name);

    /// <summary>The limit only catches a parser that loops for ever.</summary>
    private static Task Bounded(Action test) => Task.Run(test).WaitAsync(TimeSpan.FromMinutes(2));

    /// <summary>Null where the file is blamed. Any other exception, an InternalError too, fails the test.</summary>
    private static TvImage TryRead(string name, byte[] bytes)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            return Read(name, bytes, MostPixels) is { PageCount: > 0 } image ? image : null;
        }
        catch (TvException error) when (error.Id is TvErrorId.CorruptImage or TvErrorId.UnsupportedFormat or TvErrorId.ImageTooLarge)
        {
            return null;
        }
        finally
        {
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytes);
        }
    }
}
