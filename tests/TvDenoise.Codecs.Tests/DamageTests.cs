using CsCheck;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class DamageTests
{
    private const long MostPixels = 100_000;
    private const long MostBytes = 32 << 20;

    public static TheoryData<string> Files => [.. Names.Where(name => !name.Contains("unsupported"))];

    [Theory]
    [MemberData(nameof(Files))]
    public async Task Any_truncation_gives_the_whole_picture_or_an_error_of_ours(string name)
    {
        byte[] whole = BytesOf(name);
        double[] samples = Read(name).AllSamples();
        await Bounded(() =>
        {
            // The last number of a plain Netpbm file may lack its space, so a cut inside that number cannot be told.
            for (int length = 0; length < whole.Length - (name.Contains("plain") ? 4 : 0); length += 1 + (whole.Length / 400))
            {
                if (TryRead(name, whole[..length]) is { } image)
                    Assert.Equal(samples, image.AllSamples());
            }
        });
    }

    [Theory]
    [MemberData(nameof(Files))]
    public async Task Any_changed_byte_gives_a_picture_that_can_be_saved_or_an_error_of_ours(string name)
    {
        byte[] whole = BytesOf(name);
        var changes = Gen.Select(Gen.OneOf(Gen.Int[0, Math.Min(200, whole.Length - 1)], Gen.Int[0, whole.Length - 1]), Gen.OneOf(Gen.Byte, Gen.OneOf<byte>(0, 1, 127, 128, 255)));
        var random = new PCG(1, 2026);
        await Bounded(() =>
        {
            for (int trial = 0; trial < 250; trial++)
            {
                byte[] changed = [.. whole];
                var (at, value) = changes.Generate(random, null, out _);
                changed[at] = value;
                if (TryRead(name, changed) is { } image && trial % 5 == 0)
                    Assert.Equal(image.Width, Read(name, Write(image)).Width);
            }
        });
    }

    [Theory]
    [InlineData("lossy-grey.jpg")]
    [InlineData("lossy-progressive.jpg")]
    public void A_JPEG_that_was_cut_and_given_an_end_marker_is_corrupt(string name)
    {
        byte[] whole = BytesOf(name);
        for (int length = whole.AsSpan().IndexOf((byte[])[0xFF, 0xDA]); length < whole.Length - 4; length++)
            Assert.Equal(TvErrorId.CorruptImage, Assert.Throws<TvException>(() => Read(name, [.. whole[..length], 0xFF, 0xD9])).Id);
    }

    [Fact]
    public void A_PNG_with_sound_chunks_and_too_few_rows_is_corrupt()
    {
        using var file = new MemoryStream();
        file.Write(PngChunk.Signature);
        PngChunk.Write(file, "IHDR", [0, 0, 0, 4, 0, 0, 0, 4, 8, 0, 0, 0, 0]);
        PngChunk.Write(file, "IDAT", new byte[15].Deflated());
        PngChunk.Write(file, "IEND", []);
        Assert.Equal(TvErrorId.CorruptImage, Assert.Throws<TvException>(() => Read("a.png", file.ToArray())).Id);
    }

    /// <summary>The limit only catches a parser that loops for ever.</summary>
    private static Task Bounded(Action test) => Task.Run(test).WaitAsync(TimeSpan.FromMinutes(2));

    private static TvImage TryRead(string name, byte[] bytes)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            return Read(name, bytes, MostPixels);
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
