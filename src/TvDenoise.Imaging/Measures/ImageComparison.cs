using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>How close a picture's colours are to a reference's, where white is 255 at every bit depth.</summary>
public sealed class ImageComparison
{
    internal ImageComparison(TvImage image, TvImage reference, Workers workers)
    {
        image.RequireSizeOf(reference, "reference");
        double squares = 0, samples = 0, similarity = 0, planes = 0;
        for (int number = 0; number < image.PageCount; number++)
        {
            Page theirs = reference.Pages[number], ours = image.Pages[number].OnScaleOf(theirs);
            for (int color = 0; color < Math.Max(ours.Colors.Length, theirs.Colors.Length); color++, planes++)
            {
                similarity += StructuralSimilarity.Of(ours, theirs, color, workers);
                for (int pixel = 0; pixel < ours.PixelCount; pixel++)
                {
                    workers.Token.ThrowIfCancellationRequested();
                    double difference = Math.Abs(ours.Value(color, pixel) - theirs.Value(color, pixel));
                    if (double.IsFinite(difference))
                        (squares, samples, MaxDifference) = (squares + (difference * difference), samples + 1, Math.Max(MaxDifference, difference));
                }
            }
        }

        (Name, SourcePath, Rmse, Ssim) = (image.Name, image.SourcePath, Math.Sqrt(squares / Math.Max(1, samples)), similarity / planes);
    }

    public string Name { get; }

    public string? SourcePath { get; }

    /// <summary>In decibels; infinite for equal pictures.</summary>
    public double Psnr => 20 * Math.Log10(Plane.White / Rmse);

    public double Ssim { get; }

    public double Rmse { get; }

    public double MaxDifference { get; }
}
