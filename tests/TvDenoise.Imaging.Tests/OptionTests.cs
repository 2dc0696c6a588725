using TvDenoise.Codecs;
using static TvDenoise.Imaging.Tests.Pictures;

namespace TvDenoise.Imaging.Tests;

/// <summary>What the cmdlets' parameter attributes catch, the library must catch for other callers.</summary>
public class OptionTests : FolderTests
{
    private static readonly TvImage Picture = Draw(8, 8, 1, (x, y, _) => x * y);

    public static TheoryData<string, DenoiseOptions> Invalid => new()
    {
        { "`Neighborhood`", new() { Neighborhood = 6 } },
        { "`Depth`", new() { Depth = 17 } },
        { "`Fidelity`", new() { Fidelity = (FidelityKind)9 } },
        { "`MaxIterations`", new() { Isotropic = true, MaxIterations = 0 } },
        { "`ChromaBeta` needs `Beta`", new() { ChromaBeta = 3 } },
    };

    [Theory]
    [MemberData(nameof(Invalid))]
    public void Invalid_options_are_refused_by_their_own_names(string named, DenoiseOptions options)
    {
        var error = Assert.Throws<TvException>(() => Picture.Denoise(options));
        Assert.Equal(TvErrorId.InvalidOptions, error.Id);
        Assert.Contains(named, error.Message);
    }

    [Theory]
    [InlineData("out.jpg", 0)]
    [InlineData("out.heic", null)]
    public void A_file_that_cannot_be_what_was_asked_for_is_not_written(string name, int? quality)
    {
        Assert.Equal(TvErrorId.InvalidOptions, Assert.Throws<TvException>(() => Save(Picture, name, quality)).Id);
        Assert.Empty(FileNames);
    }

    [Fact]
    public void Writing_says_whether_it_kept_a_file_that_was_there()
    {
        var skip = new WriteOptions { Existing = ExistingFile.Skip };
        Assert.True(ImageFile.Write(Picture, InFolder("a.png"), skip));
        Assert.False(ImageFile.Write(Picture.Noisy(30), InFolder("a.png"), skip));
        Assert.Equal(Picture.All(), ImageFile.Read(InFolder("a.png")).All());
    }
}
