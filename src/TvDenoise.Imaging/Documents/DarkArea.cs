using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging.Documents;

/// <summary>Connected pixels that are darker than a limit, and too wide for a stroke.</summary>
/// <remarks>
/// It is ink, unless it fades out like a shadow, bears writing like a marker, or lies around the sheet.
/// </remarks>
internal sealed class DarkArea
{
    /// <summary>Of the paper. A lighter area that is not of one tone is a stain.</summary>
    public const float Dark = 0.45f;

    /// <summary>In square strokes. The closing leaves nothing smaller, apart from the fringes of a solid.</summary>
    private const double SmallestCore = 25;

    /// <summary>Between the quartiles, as a share of the paper.</summary>
    private const double SpreadOfOneTone = 0.04;

    // An outline is sharp where most of the way up to the paper is short, and most of a solid's outline is.
    private const float SharpShareOfStep = 0.6f;
    private const float SharpShareOfOutline = 0.7f;

    // Writing is darker than its ground by all three of these, over the area of a small letter in square strokes.
    private const double WritingOfGround = 0.25;
    private const double WritingOfPaper = 0.1;
    private const double WritingInSigmas = 2.5;
    private const double LeastWriting = 4;

    // White lettering is this much brighter than its bar, at most so many strokes wide, and takes this share of it.
    private const double LetteringOverGround = 2.2;
    private const int WidestLettering = 6;
    private const double LeastLetteringShare = 0.002;

    private readonly List<int> _pixels;
    private readonly Raster _brightness;
    private readonly Raster _paper;
    private readonly float _limit;
    private readonly PageSurvey _survey;

    /// <summary>
    /// What the closing left dark. The rest is strokes that touch it, and the gaps of white lettering.
    /// </summary>
    private readonly List<int> _core;

    private readonly double _ground;
    private readonly double _spread;

    public DarkArea(List<int> pixels, Raster brightness, Raster paper, float limit, PageSurvey survey)
    {
        _pixels = pixels;
        _brightness = brightness;
        _paper = paper;
        _limit = limit;
        _survey = survey;
        _core = pixels.FindAll(pixel => paper.Values[pixel] < limit);
        double[] sample = Array.ConvertAll(_core.Thinned(), pixel => (double)brightness.Values[pixel]);
        _ground = Statistics.Median(sample);
        _spread = Statistics.Quantile(sample, 0.75) - Statistics.Quantile(sample, 0.25);
    }

    public bool IsSolidOn(float paperLevel) =>
        _core.Count > SmallestCore * _survey.Scale * _survey.Scale
        && (_ground < Dark * paperLevel || SpreadsLessThan(SpreadOfOneTone * paperLevel))
        && HasSharpOutline(paperLevel)
        && !BearsWriting(paperLevel)
        && (!FollowsBorder() || BearsLettering());

    /// <summary>Whether it has more tones than uneven light would give to one.</summary>
    public bool IsShaded(float paperLevel) => !SpreadsLessThan(2 * SpreadOfOneTone * paperLevel);

    private bool SpreadsLessThan(double levels) => _spread < levels + _survey.NoiseSigma;

    [MethodImpl(Jit.Hot)]
    private bool HasSharpOutline(float paperLevel)
    {
        int reach = (int)_survey.Scale;
        int outline = 0;
        int sharp = 0;
        foreach (int pixel in _core)
        {
            int y = Math.DivRem(pixel, _paper.Width, out int x);
            if (_brightness.MostAround(x, y, 1) < _limit)
                continue;

            // Thin white lettering does not get as light as the paper.
            float outer = _brightness.MostAround(x, y, reach);
            float beyond = Math.Min(paperLevel, Math.Max(outer, _brightness.MostAround(x, y, 3 * reach)));
            outline++;
            sharp += outer - _brightness.LeastAround(x, y, reach) > SharpShareOfStep * (beyond - _ground) ? 1 : 0;
        }

        return sharp > SharpShareOfOutline * outline;
    }

    private bool BearsWriting(float paperLevel)
    {
        double depth = Math.Max(WritingOfPaper * paperLevel, WritingInSigmas * _survey.NoiseSigma);
        depth = Math.Max(depth, WritingOfGround * _ground);
        bool IsWriting(int pixel) => _brightness.Values[pixel] < Math.Min(_ground, _paper.Values[pixel]) - depth;
        return _core.Count(IsWriting) > LeastWriting * _survey.Scale * _survey.Scale;
    }

    /// <summary>As the desk or the scanner's lid does. But so may a bar with white lettering.</summary>
    private bool FollowsBorder()
    {
        int width = _paper.Width;
        int onBorder = _core.Count(pixel => _paper.DistanceToBorder(pixel % width, pixel / width) == 0);
        return onBorder > Math.Min(width, _paper.Height) / 2;
    }

    /// <summary>Lettering leaves narrow, light gaps in the rows of the area.</summary>
    private bool BearsLettering()
    {
        _pixels.Sort();
        long lettering = 0;
        for (int index = 1; index < _pixels.Count; index++)
        {
            int gap = _pixels[index] - _pixels[index - 1] - 1;
            bool isLight = _brightness.Values[_pixels[index] - ((gap + 1) / 2)] > LetteringOverGround * _ground;
            lettering += isLight && gap <= WidestLettering * _survey.Scale ? gap : 0;
        }

        return lettering > LeastLetteringShare * _pixels.Count;
    }
}
