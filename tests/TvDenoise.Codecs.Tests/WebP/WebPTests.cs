using static TvDenoise.Codecs.Tests.Samples;
using static TvDenoise.Codecs.Tests.TestFiles;

namespace TvDenoise.Codecs.Tests;

public class WebPTests
{
    [Theory]
    [InlineData(null)]
    [InlineData(90)]
    public void Data_that_ends_early_in_a_sound_container_is_corrupt(int? quality)
    {
        byte[] whole = Write(Waves(64, 64, 3), ".webp", quality: quality);
        Assert.Equal(64, Read("a.webp", whole).Width);
        foreach (int length in new[] { whole.Length / 4 * 2, whole.Length - 16 })
        {
            byte[] cut = whole[..length];
            Bytes.Little(length - 8, 4).CopyTo(cut, 4);
            Bytes.Little(length - 20, 4).CopyTo(cut, 16);
            AssertCorrupt("a.webp", cut);
        }
    }

    [Fact]
    public void Alpha_that_ends_early_is_corrupt()
    {
        byte[] whole = Write(Waves(64, 64, 4), ".webp", quality: 90);
        int start = whole.Find([.. "ALPH"u8]) + 8;
        int kept = whole.Little(start - 4, 4) / 4 * 2;
        byte[] cut = [.. whole[..(start + kept)], .. whole[whole.Find([.. "VP8 "u8])..]];
        Bytes.Little(cut.Length - 8, 4).CopyTo(cut, 4);
        Bytes.Little(kept, 4).CopyTo(cut, start - 4);
        AssertCorrupt("a.webp", cut);
    }
}
