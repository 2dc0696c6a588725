using TvDenoise.Codecs;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>The work on one picture. It runs on a thread of its own, so it only collects what the pipeline is to be told.</summary>
internal sealed class Job(Input input, Workers workers, MemoryGate gate, long maxPixels) : IDisposable
{
    private double? _reserved;
    private SafeFile? _output;

    public Input Input => input;

    public Workers Workers => workers;

    public List<string> Warnings { get; } = [];

    /// <summary>From 0 to 1.</summary>
    public double Progress { get; set; }

    public Exception? Failure { get; private set; }

    /// <summary>What is left to do on the pipeline's thread, when the job's turn comes. It returns the result, if any.</summary>
    public Func<object?>? Delivery { get; private set; }

    public void Run(Func<Job, Func<object?>> work)
    {
        try
        {
            Delivery = work(this);
        }
        catch (Exception error)
        {
            Failure = error;
        }
        finally
        {
            if (_reserved is { } bytes)
                gate.Leave(bytes);
        }
    }

    /// <summary>The picture, once there is memory for it.</summary>
    /// <param name="need">The bytes that the work takes on a picture of a size. By default, those of two more pictures.</param>
    /// <param name="willSave">Saving tells what reading lost; otherwise it is told here.</param>
    public TvImage Load(Func<ImageSize, double>? need = null, bool willSave = false)
    {
        if (input.Image is { } given)
        {
            ImageSize.Of(given).RequireAtMost(maxPixels);
            Reserve(ImageSize.Of(given), need);
            return given;
        }

        using var reader = ImageReader.Open(input.File!, maxPixels);
        Reserve(reader.Size, need);
        TvImage image = reader.Read(workers);
        if (!willSave)
            Warnings.AddRange(ImageWriter.LossesOf(image).Distinct());
        return image;
    }

    /// <summary>Writes the picture under a temporary name.</summary>
    /// <returns>The delivery, which gives the file its own name, so that none appears after a pipeline has stopped.</returns>
    public Func<object?> Save(TvImage image, SaveTarget target, Func<object?> result)
    {
        SafeFile file = _output = new SafeFile(target.Path, target.Existing, image.Source, target.KeepDate);
        file.Write(stream => ImageWriter.Write(image, target.Format?.Codec ?? ImageWriter.FormatOf(image), stream, new WriteContext(target.Quality, Warnings.Add, workers)));
        file.Finish(Warnings.Add);
        return () =>
        {
            if (file.Publish())
                return result();
            target.ReportSkipped();
            return null;
        };
    }

    public void Dispose() => _output?.Dispose();

    private void Reserve(ImageSize size, Func<ImageSize, double>? need)
    {
        double bytes = need?.Invoke(size) ?? (2 * size.Bytes);
        gate.Enter(bytes, workers.Token);
        _reserved = bytes;
    }
}
