namespace TvDenoise.Imaging;

/// <summary>How far the work on one picture has come.</summary>
public readonly struct PageProgress
{
    internal PageProgress(double pagesDone, int pageCount)
    {
        PagesDone = pagesDone;
        PageCount = pageCount;
    }

    /// <summary>With a fraction while only some planes of a colour page are solved.</summary>
    public double PagesDone { get; }

    /// <summary>The pages of the picture.</summary>
    public int PageCount { get; }
}
