using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.HandTiff;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class TiffValueTests
{
    private static readonly DenoiseOptions Strong = new() { Beta = 60 };

    [Fact]
    public void No_data_is_treated_as_NaN_is()
    {
        float[] WithHoles(float hole) => [.. Noisy().Select((value, pixel) => pixel % 37 == 0 ? hole : value)];
        double[] marked = Floats(WithHoles(-9999), Text(Tag.GdalNoData, "-9999")).Denoise(Strong).GetSamples();
        double[] withNaN = Floats(WithHoles(float.NaN)).Denoise(Strong).GetSamples();
        Assert.Equal(withNaN.Select(value => double.IsNaN(value) ? -9999 : value), marked);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(61)]
    public void Exactly_the_pixels_that_had_no_data_have_none_afterwards(byte noData)
    {
        byte[] samples = [.. Noisy().Select((value, pixel) => pixel % 37 == 0 ? noData : value)];
        TvImage image = Of(samples, Text(Tag.GdalNoData, $"{noData}")).Read();
        IEnumerable<bool> Holes(TvImage picture) => picture.GetSamples().Select(value => value == noData);
        Assert.Equal(samples.Select(value => value == noData), Holes(image.Denoise(Strong)));
        Assert.Equal(samples.Select(value => value == noData), Holes(image.AddNoise()));
    }

    [Fact]
    public void The_no_data_value_follows_a_new_depth()
    {
        var saved = new Saved(Read("no-data.tif").Denoise(Strong with { Depth = 16 }));
        Assert.Equal("1799\0"u8, saved.Tags.Data(Tag.GdalNoData));
        Assert.Equal(
            Expected(8, 0, 0).Select(value => value == 7),
            saved.Image.GetSamples().Select(value => value == 1799));
    }

    [Theory]
    [InlineData(-3.4e38f, 1)]
    [InlineData(1e6f, 3)]
    [InlineData(-3.4e38f, 200)]
    public void Stray_floats_keep_their_value_and_do_not_flatten_the_rest(float stray, int count)
    {
        float[] WithStrays(float value) => [.. Noisy().Select((sample, pixel) => pixel < count ? value : sample)];
        TvImage result = Floats(WithStrays(stray)).Denoise(Strong);
        double[] withNaN = Floats(WithStrays(float.NaN)).Denoise(Strong).GetSamples();
        Assert.Equal(withNaN.Select(value => double.IsNaN(value) ? stray : value), result.GetSamples());
        new Saved(result).AssertWarnsOf("far outside");
    }

    [Theory]
    [InlineData(0.1, 0.2, 0.3, 0, 1)]
    [InlineData(0.25, 0.25, 0.25, 0, 1)]
    [InlineData(100, 400, 65535, 100, 65535)]
    [InlineData(-5, 0.5, 2, -5, 2)]
    [InlineData(1e-7, 2e-7, 4e-7, 1e-7, 4e-7)]
    [InlineData(0.5, 0.5001, 0.5002, 0.5, 0.5002)]
    [InlineData(1e-7, 2e-7, 1, 1e-7, 2e-7)]
    public void Floats_get_a_range_that_they_fill(double first, double second, double last, double black, double white)
    {
        double[] samples = [.. Enumerable.Repeat(first, 500), .. Enumerable.Repeat(second, 500), last];
        var census = new FloatCensus();
        census.Add([new Channel(samples)]);
        FloatRange range = census.Range(out _);
        Assert.Equal((black, white), (range.Black, range.White));
    }

    [Fact]
    public void Integers_of_32_bits_keep_their_values_and_stay_whole()
    {
        TvImage image = Read("wide-integers.tif");
        Assert.Equal(Expected(8, 0, 0).Select(value => (value - 100) * 1000003), image.GetSamples());

        TvImage result = image.Denoise(Strong);
        Assert.NotEqual(image.GetSamples(), result.GetSamples());
        Assert.Equal(result.GetSamples(), new Saved(result).Image.GetSamples());
    }

    [Fact]
    public void Unsigned_integers_of_32_bits_reach_their_top()
    {
        TvImage image = Of(
            Words([.. Enumerable.Range(1, Pixels).Select(value => -value)]),
            Shorts(Tag.BitsPerSample, 32)).Read();
        Assert.Equal(uint.MaxValue, new Saved(image).Image.GetSample(0, 0));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_unordered_palette_is_denoised_by_its_colours(bool isImageJ)
    {
        // Multiplying by 77 shuffles the numbers up to 255, and 133 puts them back.
        Field[] description = isImageJ ? [Text(Tag.Description, "ImageJ=1.54\n")] : [];
        byte[] indices = [.. Noisy().Select(value => (byte)(value * 77))];
        TvImage image = Indexed(indices, (index, color) => (byte)(index * 133) / (color + 1), description);
        Assert.Equal(3, image.Channels);
        Assert.All(image.Denoise(Strong).GetSamples().Index(), red => Assert.Equal(Clean(red.Index), red.Item, 8.0));
    }

    [Fact]
    public void A_look_up_table_stays_beside_one_channel_or_is_painted()
    {
        TvImage image = Read("look-up.tif");
        var saved = new Saved(image);
        Assert.Equal(Expected(8, 0, 0), saved.Image.AllSamples());
        Assert.Equal(TagsOf(BytesOf("look-up.tif"))[0].Data(Tag.ColorMap), saved.Tags.Data(Tag.ColorMap));
        Assert.Equal(Expected(8, 0, 0), new Saved(image, ".webp").Image.GetSamples(channel: 1));

        var deeper = new Saved(image.Denoise(Strong with { Depth = 16 }));
        Assert.Equal(1, deeper.Image.Channels);
        deeper.AssertWarnsOf("look-up table");
    }

    [Fact]
    public void Greys_from_white_to_black_are_read_as_they_look_and_stored_as_they_were()
    {
        TvImage image = Indexed(Noisy(), (index, _) => 255 - index);
        Assert.Equal(Noisy().Select(index => 255.0 - index), image.AllSamples());
        var saved = new Saved(image);
        Assert.Equal(Noisy(), saved.File.Slice((int)saved.Tags.Number(Tag.StripOffsets, 0), Pixels));
    }

    [Fact]
    public void Greys_in_no_order_become_one_channel()
    {
        TvImage image = Indexed(Noisy(), (index, _) => (byte)(index * 77));
        Assert.Equal(Noisy().Select(index => (double)(byte)(index * 77)), new Saved(image).Image.AllSamples());
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 3)]
    [InlineData(5, 2)]
    [InlineData(12, 1)]
    [InlineData(16, 1)]
    public void Packed_rows_are_the_samples_bit_by_bit(int bits, int channelCount)
    {
        const int Count = 29;
        var random = new Random(bits);
        ushort[][] levels = [.. Enumerable.Range(0, channelCount)
            .Select(_ => Enumerable.Range(0, Count).Select(_ => (ushort)random.Next(1 << bits)).ToArray())];
        string expected = string.Concat(Enumerable.Range(0, Count)
            .SelectMany(x => levels.Select(channel => Convert.ToString(channel[x], 2).PadLeft(bits, '0'))));

        var rows = new SampleRows(bits);
        var row = new byte[rows.Length(Count, channelCount)];
        rows.Pack([.. levels.Select(channel => new Channel(channel))], 0, Count, row);
        Assert.Equal(expected.PadRight(8 * row.Length, '0'), string.Concat(row.Select(value => $"{value:B8}")));

        Channel[] unpacked = SampleRows.NewChannels(channelCount, Count);
        rows.Unpack(row, 0, Count, unpacked, 0);
        Assert.Equal(levels, unpacked.Select(channel => channel.Levels));
    }

    private static TvImage Floats(float[] values, params Field[] fields) => Of(
        [.. values.SelectMany(BitConverter.GetBytes)],
        [Shorts(Tag.BitsPerSample, 32), Shorts(Tag.SampleFormat, TiffLayout.FloatFormat), .. fields]).Read();

    private static TvImage Indexed(byte[] indices, Func<int, int, int> entryOf, params Field[] fields)
    {
        int[] map = [.. Enumerable.Range(0, 3 * 256).Select(at => 257 * entryOf(at % 256, at / 256))];
        return Of(indices, [Shorts(Tag.Photometric, 3), Shorts(Tag.ColorMap, map), .. fields]).Read();
    }
}
