using System.Management.Automation;
using TvDenoise.Codecs;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>What every cmdlet that takes pictures shares: the ways to name them, the batch, and cancellation.</summary>
public abstract class ImageCmdlet : PSCmdlet, IDisposable
{
    private protected const string ByPath = "Path";

    private readonly CancellationTokenSource _stop = new();
    private BatchRunner? _batch;
    private InputFinder? _finder;
    private bool _pathsWereTyped;

    private protected ImageCmdlet()
    {
    }

    [Parameter(ParameterSetName = ByPath, Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(ParameterSetName = nameof(LiteralPath), Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    [Parameter(ParameterSetName = nameof(InputObject), Mandatory = true, ValueFromPipeline = true)]
    public TvImage[]? InputObject { get; set; }

    [Parameter]
    public SwitchParameter Recurse { get; set; }

    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    [Parameter]
    [ValidateRange(1L, long.MaxValue)]
    public long MaxPixels { get; set; } = 250_000_000;

    private protected BatchRunner Batch => _batch ??= new BatchRunner(this, ThrottleLimit, MaxPixels, _stop.Token);

    /// <summary>Cleans up here, since a stopped pipeline skips EndProcessing.</summary>
    public void Dispose()
    {
        _stop.Cancel();
        _batch?.Dispose();
        Release();
        GC.SuppressFinalize(this);
    }

    protected sealed override void BeginProcessing()
    {
        _pathsWereTyped = MyInvocation.BoundParameters.ContainsKey(nameof(LiteralPath));
        OrStop(null, Prepare);
    }

    protected sealed override void ProcessRecord()
    {
        IEnumerable<Input> inputs = Inputs();
        if (!MyInvocation.ExpectingInput)
            Batch.Total = (inputs = [.. inputs]).Count();
        foreach (Input input in inputs)
        {
            try
            {
                if (input.Fault is not null)
                    throw input.Fault;
                if (WorkFor(input) is { } work)
                    Batch.Submit(input, work);
                else
                    Batch.Total--;
            }
            catch (TvException error)
            {
                Batch.Fail(input, error);
            }
        }
    }

    protected sealed override void EndProcessing()
    {
        Batch.Finish();
        OrStop(null, Conclude);
    }

    protected sealed override void StopProcessing() => _stop.Cancel();

    /// <summary>Checks the options and reads any second picture. A failure here stops the pipeline.</summary>
    private protected virtual void Prepare()
    {
    }

    /// <summary>The work on one picture, which runs on another thread and returns what to do in its turn; or null to pass the picture over.</summary>
    private protected abstract Func<Job, Func<object?>>? WorkFor(Input input);

    private protected virtual void Conclude()
    {
    }

    private protected virtual void Release()
    {
    }

    private protected virtual IEnumerable<Input> Inputs()
    {
        InputFinder finder = _finder ??= new InputFinder(SessionState, Recurse, WriteVerbose);
        return ParameterSetName switch
        {
            ByPath => Path!.SelectMany(finder.ByPattern),
            nameof(LiteralPath) => LiteralPath!.SelectMany(path => finder.ByName(path, piped: !_pathsWereTyped)),
            _ => InputObject!.Select(image => new Input(null, image)),
        };
    }

    /// <summary>Work that only turns a picture into a result.</summary>
    private protected static Func<Job, Func<object?>> Emit(Func<TvImage, Job, object> make, Func<ImageSize, double>? need = null) => job =>
    {
        object result = make(job.Load(need), job);
        return () => result;
    };

    /// <summary>The noisy picture that a result came from: the one given, or else the one that it remembers.</summary>
    private protected static TvImage NoisyOf(TvImage result, TvImage? given) =>
        given ?? result.Origin?.Noisy ?? throw new TvException(TvErrorId.InvalidOptions, "It is not a result of Invoke-TvDenoise, so it needs the noisy picture as -Reference.");

    private protected TvImage? Read(ImageArgument? argument)
    {
        TvImage? image = argument?.Input.Image;
        if (argument?.Input.File is { } file)
            OrStop(file, () => image = ImageReader.Read(Paths.Literal(SessionState, file), MaxPixels, Batch.Workers));
        return image;
    }

    /// <summary>A file as Get-Item gives it, so that it binds to -LiteralPath further down the pipeline.</summary>
    private protected PSObject ItemAt(string path) => InvokeProvider.Item.Get([path], force: true, literalPath: true)[0];

    private void OrStop(string? target, Action step)
    {
        try
        {
            step();
        }
        catch (TvException error)
        {
            ThrowTerminatingError(Errors.Record(error, target));
        }
        catch (OperationCanceledException)
        {
            throw new PipelineStoppedException();
        }
    }
}
