using System.Diagnostics.CodeAnalysis;
using System.Management.Automation;
using TvDenoise.Codecs;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>What every cmdlet shares: the ways to name pictures, the batch, and cancellation.</summary>
public abstract class ImageCmdlet : PSCmdlet, IDisposable
{
    private protected const string ByPath = "Path";

    /// <summary>A larger reference stays in its file, and each job reads the pages that it needs.</summary>
    private const long MostReferencePixelsLoaded = 32_000_000;

    private readonly CancellationTokenSource _stop = new();
    private ImageFile? _secondFile;
    private BatchRunner? _batch;
    private InputFinder? _finder;
    private bool _pathsWereTyped;

    private protected ImageCmdlet()
    {
    }

    [Parameter(ParameterSetName = ByPath, Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(
        ParameterSetName = nameof(LiteralPath),
        Mandatory = true,
        ValueFromPipelineByPropertyName = true)]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    // Short aliases keep the abbreviations that later parameters would make ambiguous.
    [Parameter(ParameterSetName = nameof(InputObject), Mandatory = true, ValueFromPipeline = true)]
    [Alias("In")]
    public TvImage[]? InputObject { get; set; }

    [Parameter(ParameterSetName = nameof(Object), Mandatory = true, ValueFromPipeline = true)]
    [AsPictureRecord]
    [SuppressMessage("Naming", "CA1720", Justification = "It makes no abbreviation of another ambiguous.")]
    public PictureRecord[]? Object { get; set; }

    [Parameter]
    [Alias("R")]
    public SwitchParameter Recurse { get; set; }

    [Parameter]
    public SwitchParameter IncludePdf { get; set; }

    [Parameter]
    [Number(Whole = true)]
    [ValidateRange(1, 1024)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    [Parameter]
    [Number(Whole = true)]
    [ValidateRange(1L, long.MaxValue)]
    public long MaxPixels { get; set; } = ImageFile.DefaultMaxPixels;

    private BatchRunner Batch => _batch ??= new(this, ThrottleLimit, GivenMaxPixels, _stop.Token);

    private InputFinder Finder => _finder ??= new(SessionState, Recurse, IncludePdf, WriteVerbose);

    /// <summary>A limit that is given counts all pages, and the default only those held at once.</summary>
    private long? GivenMaxPixels => IsBound(nameof(MaxPixels)) ? MaxPixels : null;

    /// <summary>Cleans up here, since a stopped pipeline skips EndProcessing.</summary>
    public void Dispose()
    {
        _stop.Cancel();
        _batch?.Dispose();
        _secondFile?.Dispose();
        Release();
        GC.SuppressFinalize(this);
    }

    protected sealed override void BeginProcessing()
    {
        _pathsWereTyped = IsBound(nameof(LiteralPath));
        OrStop(null, Prepare);
    }

    protected sealed override void ProcessRecord()
    {
        IEnumerable<Input> inputs = Inputs();
        if (!MyInvocation.ExpectingInput)
        {
            inputs = [.. inputs];
            Batch.Progress.Total = inputs.Count();
        }

        foreach (Input input in inputs)
            Submit(input);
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

    /// <returns>Null to pass the picture over.</returns>
    private protected abstract JobWork? WorkFor(Input input);

    private protected virtual void Conclude()
    {
    }

    private protected virtual void Release()
    {
    }

    private protected virtual IEnumerable<Input> Inputs() => ParameterSetName switch
    {
        ByPath => Path!.SelectMany(Finder.ByPattern),
        nameof(LiteralPath) => LiteralPath!.SelectMany(path => Finder.ByName(path, piped: !_pathsWereTyped)),
        nameof(Object) => Object!.SelectMany(InputsOf),
        _ => InputObject!.Select(image => new Input(null, image)),
    };

    private protected virtual IEnumerable<Input> InputsOf(PictureRecord record) => Finder.ByRecord(record);

    /// <summary>Work that only turns a picture into a measurement or a changed picture.</summary>
    private protected static JobWork Emit(Func<IPageSource, WorkContext, object> make) => job =>
    {
        object result = make(job.Open(), job.Context);
        if (result is TvImage || UnsavedWork.Includes(job.Input.Image))
            UnsavedWork.Add(result);
        return () => result;
    };

    /// <summary>Work that takes a picture through an operation into a file, and emits the report.</summary>
    /// <returns>Null without a target.</returns>
    private protected static JobWork? Save(PageOperation operation, SaveTarget? target)
    {
        if (target is null)
            return null;
        return job =>
        {
            var output = PendingFile.Apply(operation, job.Open(), target.Path, Job.OptionsFor(target), job.Context);
            return job.Publish(output, target, () => output.Outcome);
        };
    }

    /// <summary>A second picture for all jobs, in memory.</summary>
    private protected TvImage? Load(ImageArgument? argument) =>
        (TvImage?)Read(argument, mostPixelsLoaded: long.MaxValue);

    /// <summary>A second picture for all jobs, which may be too large to hold.</summary>
    private protected IPageSource? OpenReference(ImageArgument? argument) =>
        Read(argument, MostReferencePixelsLoaded);

    /// <summary>A file as Get-Item gives it, so that it binds to -LiteralPath down the pipeline.</summary>
    private protected PSObject ItemAt(string path) =>
        InvokeProvider.Item.Get([path], force: true, literalPath: true)[0];

    private bool IsBound(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    private void Submit(Input input)
    {
        try
        {
            if (input.Fault is not null)
                throw input.Fault;
            if (WorkFor(input) is { } work)
                Batch.Submit(input, work);
            else
                Batch.Progress.Total--;
        }
        catch (TvException error)
        {
            Batch.Fail(input, error);
        }
    }

    private IPageSource? Read(ImageArgument? argument, long mostPixelsLoaded)
    {
        IPageSource? picture = argument?.Input.Image;
        if (argument?.Input.File is not { } path)
            return picture;
        OrStop(path, () =>
        {
            _secondFile = ImageFile.Open(Paths.Literal(SessionState, path), GivenMaxPixels);
            picture = _secondFile;
            if (picture.PixelCount > mostPixelsLoaded)
                return;
            picture = _secondFile.Load(Batch.Context);
            _secondFile.Dispose();
        });
        return picture;
    }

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
