using System.Management.Automation;
using TvDenoise.Codecs;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsData.Export, "TvReport", DefaultParameterSetName = ByPath, SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportTvReportCommand : ImageCmdlet
{
    private string? _path;
    private IPageSource? _reference;
    private HtmlReport? _page;

    [Parameter(ParameterSetName = nameof(Report), Mandatory = true, ValueFromPipeline = true)]
    public DenoiseReport[]? Report { get; set; }

    [Parameter(ParameterSetName = nameof(SegmentationReport), Mandatory = true, ValueFromPipeline = true)]
    public SegmentationReport[]? SegmentationReport { get; set; }

    [Parameter(Mandatory = true)]
    public string Destination { get; set; } = "";

    [Parameter]
    public ImageArgument? Reference { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override void Prepare()
    {
        string path = Paths.Literal(SessionState, Destination);
        string extension = System.IO.Path.GetExtension(path).ToLowerInvariant();
        if (Directory.Exists(path) || extension is not (".html" or ".htm"))
            path = System.IO.Path.Combine(path, "report.html");
        if (File.Exists(path) && !Force)
            throw Errors.Exists(path);
        _path = ShouldProcess(path, "Write the report") ? path : null;
        _reference = _path is null ? null : OpenReference(Reference);
    }

    private protected override IEnumerable<Input> Inputs() => ParameterSetName switch
    {
        nameof(Report) => Report!.Select(OutputOf),
        nameof(SegmentationReport) => SegmentationReport!.Select(OutputOf),
        _ => base.Inputs(),
    };

    private protected override JobWork? WorkFor(Input input) => _path is null ? null : Describe;

    private protected override void Conclude()
    {
        if (_page is not null)
        {
            _page.Publish();
            WriteObject(ItemAt(_path!));
        }
        else if (_path is not null)
        {
            WriteWarning("There were no pictures, so no report was written.");
        }
    }

    private protected override void Release() => _page?.Dispose();

    private Input OutputOf(IImageReport report)
    {
        var input = new Input(report.OutputPath ?? report.SourcePath ?? "a report") { Report = report };
        if (HasBothPictures(report))
            return input;
        const string Cause =
            "Its report does not name two files to compare. Pipe in the denoised picture itself.";
        return input with { Fault = new TvException(TvErrorId.InvalidOptions, Cause) };
    }

    private bool HasBothPictures(IImageReport report) => report switch
    {
        { OutputPath: null } => false,
        _ when Reference is not null => true,
        { SourcePath: null } => false,
        _ => report.IsUnchanged || !Files.AreSame(report.SourcePath, report.OutputPath),
    };

    private Delivery Describe(Job job)
    {
        IPageSource result = job.Open();
        IImageReport? report = job.Input.Report ?? job.Input.Image?.Report;
        IPageSource? noisy = _reference;
        if (noisy is null && job.Input.Report is { } saved)
            noisy = job.Open(saved.SourcePath!);
        var section = ReportSection.OfOutcome(result, noisy, report, job.Context);
        return () =>
        {
            _page ??= new HtmlReport(_path!, Force);
            _page.Add(section);
            return null;
        };
    }
}
