using TvDenoise.Codecs;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>The work on one picture, which runs on a thread of its own.</summary>
internal delegate Delivery JobWork(Job job);

/// <summary>What is left to do on the pipeline's thread, when the job's turn comes.</summary>
/// <returns>The result, if there is one.</returns>
internal delegate object? Delivery();

/// <summary>One picture in flight. It only collects what the pipeline is to be told.</summary>
internal sealed class Job : IProgress<PageProgress>, IDisposable
{
    private readonly long? _maxPixels;
    private readonly List<ImageFile> _files = [];
    private PendingFile? _output;

    public Job(Input input, WorkContext shared, long? maxPixels)
    {
        Input = input;
        Context = shared with { Progress = this, Warn = Warnings.Add };
        _maxPixels = maxPixels;
    }

    public Input Input { get; }

    public WorkContext Context { get; }

    public List<string> Warnings { get; } = [];

    public PageProgress Progress { get; private set; }

    public Exception? Failure { get; private set; }

    public Delivery? Delivery { get; private set; }

    /// <summary>The planner has settled the format, and a picture keeps its own under any name.</summary>
    public static WriteOptions OptionsFor(SaveTarget target) => new()
    {
        Format = target.Format,
        IgnoreExtension = true,
        Quality = target.Quality,
        Existing = target.Existing,
        KeepDate = target.KeepDate,
    };

    public void Report(PageProgress value) => Progress = value;

    public void Run(JobWork work)
    {
        try
        {
            Delivery = work(this);

            // Saving has told what reading lost.
            if (_output is null && _files.Count > 0)
                Warnings.InsertRange(0, _files[0].Warnings);
        }
        catch (Exception error)
        {
            Failure = error;
        }
        finally
        {
            // Before the delivery, which may replace one of them.
            _files.ForEach(file => file.Dispose());
        }
    }

    /// <summary>The job's own picture.</summary>
    public IPageSource Open()
    {
        if (Input.Image is not IPageSource image)
            return Open(Input.File!);
        if (image.PixelCount > _maxPixels)
        {
            FormattableString cause =
                $"It has {image.PixelCount:N0} pixels, and -MaxPixels is {_maxPixels:N0}.";
            throw new TvException(TvErrorId.ImageTooLarge, FormattableString.Invariant(cause));
        }

        return image;
    }

    /// <summary>A file that stays open until the work is done.</summary>
    public ImageFile Open(string path)
    {
        _files.Add(ImageFile.Open(path, _maxPixels));
        return _files[^1];
    }

    /// <summary>The file gets its name only in the job's turn, so that none appears after a stop.</summary>
    public Delivery Publish(PendingFile output, SaveTarget target, Func<object?> result)
    {
        _output = output;
        return () =>
        {
            if (output.Publish())
                return result();
            target.ReportSkipped();
            return null;
        };
    }

    public void Dispose() => _output?.Dispose();
}
