using System.Numerics;
using TvDenoise.Codecs.Jpeg;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.Samples;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class JpegWritingTests
{
    [Theory]
    [InlineData(1, 1, 3)]
    [InlineData(7, 130, 1)]
    [InlineData(130, 9, 3)]
    [InlineData(1001, 563, 1)]
    [InlineData(1001, 563, 3)]
    public void At_the_best_quality_every_sample_is_within_rounding(int width, int height, int channels)
    {
        TvImage image = Waves(width, height, channels);
        Assert.InRange(LargestError(image, Read("a.jpg", Write(image, ".jpg", quality: 100))), 0, channels == 1 ? 1 : 4);
    }

    [Fact]
    public void The_largest_coefficients_and_the_longest_runs_have_codes()
    {
        // Black and white: in whole blocks, in a checkerboard, and at random.
        var random = new Random(1);
        int Sample(int x, int y) => 255 * (y switch { < 8 => x / 8, < 16 => x + y, _ => random.Next() } % 2);
        var image = TvImage.FromSamples("a", 64, 64, 8, [.. Enumerable.Range(0, 4096).Select(at => Sample(at % 64, at / 64))]);
        Assert.InRange(LargestError(image, Read("a.jpg", Write(image, ".jpg", quality: 100))), 0, 1);
        Assert.InRange(LargestError(image, Read("a.jpg", Write(image, ".jpg", quality: 1))), 1, 255);
    }

    [Fact]
    public void The_transform_is_that_of_the_standard()
    {
        var random = new Random(1);
        int lanes = Vector<float>.Count;
        var dct = new ForwardDct(QuantizationTable.ForQuality(QuantizationTable.Luminance, 100));
        float[] samples = [.. dct.Samples.Select(_ => (float)random.Next(-128, 128))];
        samples.CopyTo(dct.Samples, 0);
        dct.Transform();

        static double Basis(int frequency, int at) => Math.Cos(((2 * at) + 1) * frequency * Math.PI / 16) / (frequency == 0 ? Math.Sqrt(8) : 2);
        foreach (var (place, frequency) in QuantizationTable.Zigzag.Index())
        {
            for (int lane = 0; lane < lanes; lane++)
            {
                double Term(int at) => samples[(at * lanes) + lane] * Basis(frequency / 8, at / 8) * Basis(frequency % 8, at % 8);
                Assert.Equal(Enumerable.Range(0, 64).Sum(Term), dct.Coefficient(place, lane), 0.501);
            }
        }
    }

    [Fact]
    public void Halved_colour_stays_halved_and_in_its_place()
    {
        Page waves = Waves(1001, 563, 3).Pages[0];
        TvImage source = Read("tagged.jpg");
        TvImage image = source.With([waves with { Metadata = source.Pages[0].Metadata }]);
        byte[] file = Write(image, quality: 100);
        Assert.True(JpegPicture.Parse(file, default).Frame.IsQuarterChroma);
        Assert.InRange(LargestError(image, Read("a.jpg", file)), 0, 13);
        Assert.False(JpegPicture.Parse(Write(Read("lossy-progressive.jpg")), default).Frame.IsQuarterChroma);
    }

    [Fact]
    public void The_bytes_are_the_same_on_any_number_of_threads()
    {
        TvImage image = Waves(700, 1200, 3);
        Assert.Equal(WriteOn(1, image, ".jpg"), WriteOn(3, image, ".jpg"));
    }

    [Theory]
    [InlineData("lossy-grey.jpg", 97, 97)]
    [InlineData("lossy-progressive.jpg", 95, 95)]
    [InlineData("tagged.jpg", 75, 92)]
    public void The_quality_is_that_of_the_source_and_at_least_92(string name, int source, int written)
    {
        TvImage image = Read(name);
        Assert.Equal(source, JpegCodec.QualityOf(image.Pages[0]));
        Assert.Equal(written, JpegCodec.QualityOf(Read(name, Write(image)).Pages[0]));
        Assert.Equal(StepsOf(BytesOf(name)), StepsOf(Write(image, quality: source)));
    }

    private static IEnumerable<int[]> StepsOf(byte[] file) => JpegPicture.Parse(file, default).Quantization.Select(table => table.Steps);

    private static double LargestError(TvImage one, TvImage other) => one.AllSamples().Zip(other.AllSamples(), (a, b) => Math.Abs(a - b)).Max();
}
