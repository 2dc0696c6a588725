using System.Management.Automation;
using TvDenoise.Codecs;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsData.Export, "TvReport", DefaultParameterSetName = ByPath, SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportTvReportCommand : ImageCmdlet
{
    private string? _path;
    private TvImage? _reference;
    private HtmlReport? _page;

    [Parameter(ParameterSetName = nameof(Report), Mandatory = true, ValueFromPipeline = true)]
    public DenoiseReport[]? Report { get; set; }

    [Parameter(Mandatory = true)]
    public string Destination { get; set; } = "";

    [Parameter]
    public ImageArgument? Reference { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override void Prepare()
    {
        string path = Paths.Literal(SessionState, Destination);
        if (Directory.Exists(path) || System.IO.Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm"))
            path = System.IO.Path.Combine(path, "report.html");
        if (File.Exists(path) && !Force)
            throw Errors.Exists(path);
        _path = ShouldProcess(path, "Write the report") ? path : null;
        _reference = _path is null ? null : Read(Reference);
    }

    private protected override IEnumerable<Input> Inputs() => ParameterSetName != nameof(Report) ? base.Inputs() : Report!.Select(report =>
        new Input(report.OutputPath ?? report.SourcePath ?? "a report")
        {
            Report = report,
            Fault = report.OutputPath is null || (Reference is null && (report.SourcePath is null || Files.AreSame(report.SourcePath, report.OutputPath)))
                ? new TvException(TvErrorId.InvalidOptions, "Its report does not name two files to compare. Pipe in the denoised picture itself.")
                : null,
        });

    private protected override Func<Job, Func<object?>>? WorkFor(Input input) => _path is null ? null : job =>
    {
        TvImage result = job.Load();
        TvImage? given = _reference ?? (input.Report is null ? null : ImageReader.Read(input.Report.SourcePath!, MaxPixels, job.Workers));
        HtmlReport.Entry entry = HtmlReport.Describe(result, NoisyOf(result, given), input.Report ?? result.Report, job.Workers);
        return () =>
        {
            (_page ??= new HtmlReport(_path, Force)).Add(entry);
            return null;
        };
    };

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
}
