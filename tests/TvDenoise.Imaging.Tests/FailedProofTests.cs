using TvDenoise.Codecs;
using TvDenoise.Solver;
using static TvDenoise.Imaging.Tests.Pictures;

namespace TvDenoise.Imaging.Tests;

/// <summary>A fault in the solver comes to the surface.</summary>
public class FailedProofTests : FolderTests
{
    /// <summary>A fault hits every plane of its size, so no other test may have this one.</summary>
    private const int Side = 59;

    private static readonly TvImage Picture = Sample("camera").Crop(200, 100, Side).Noisy(20);
    private static readonly DenoiseOptions Given = new() { Beta = 20 };
    private static readonly SegmentationOptions TwoValues = new([30], [190], 40);

    [Fact]
    public void A_second_solve_gives_the_right_pixels_and_a_warning()
    {
        double[] denoised = Picture.Denoise(Given).All();
        double[] segmented = Picture.Segment(TwoValues).All();
        var told = new List<string>();
        var context = new WorkContext { Warn = told.Add };
        using var fault = InjectedFault.On(Side, Side);
        TvImage result = Picture.Denoise(Given, context);
        Assert.Equal(denoised, result.All());
        Assert.True(result.Report.IsExact);
        Assert.Equal(segmented, Picture.Segment(TwoValues, context).All());
        Assert.Equal([SolveFigures.SolvedAgainWarning, SolveFigures.SolvedAgainWarning, TwoValueFit.Warning], told);
    }

    [Fact]
    public void A_second_failure_is_an_error_and_nothing_is_written()
    {
        string source = Save(Stack([Picture.Crop(0, 0, 20), Picture]), "in.tif");
        using var fault = InjectedFault.On(Side, Side, everySolve: true);
        var error = Assert.Throws<TvException>(() => ImageFile.Denoise(source, InFolder("out.tif"), Given));
        Assert.Equal(TvErrorId.InternalError, error.Id);
        Assert.Equal(["in.tif"], FileNames);
        Assert.Equal(TvErrorId.InternalError, Assert.Throws<TvException>(() => Picture.Segment(TwoValues)).Id);
    }
}
