using System.Management.Automation;
using TvDenoise.Codecs;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsData.Export, "TvReport", DefaultParameterSetName = ByPath, SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportTvReportCommand : ImageCmdlet
{
    private readonly List<ReportPage> _pages = [];
    private ReportPage? _onlyPage;
    private IPageSource? _reference;

    [Parameter(ParameterSetName = nameof(Report), Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [AsReport]
    public DenoiseReport[]? Report { get; set; }

    [Parameter(ParameterSetName = nameof(SegmentationReport), Mandatory = true)]
    [AsReport]
    public SegmentationReport[]? SegmentationReport { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true)]
    public string Destination { get; set; } = "";

    [Parameter]
    public ImageArgument? Reference { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override void Prepare()
    {
        // One that comes with each input, as from a script block, is still empty.
        _onlyPage = Destination.Length > 0 ? PageAt(Destination) : null;
        if (_onlyPage is not { IsWanted: false })
            _reference = OpenReference(Reference);
    }

    private protected override IEnumerable<Input> Inputs() => ParameterSetName switch
    {
        nameof(Report) => Report!.Select(OutputOf),
        nameof(SegmentationReport) => SegmentationReport!.Select(OutputOf),
        _ => base.Inputs(),
    };

    private protected override IEnumerable<Input> InputsOf(PictureRecord record)
    {
        if (record.Report is { } report)
            return [OutputOf(report)];
        return base.InputsOf(record).Select(input => input with { MadeFrom = record.SourceOfOutput });
    }

    private protected override JobWork? WorkFor(Input input)
    {
        ReportPage page = _onlyPage ?? PageAt(Destination);
        if (!page.IsWanted)
            return null;
        string? source = input.MadeFrom is null ? null : Paths.Literal(SessionState, input.MadeFrom);
        Errors.Refuse(
            !HasBothPictures(input, source),
            "Its report does not name two files to compare. Pipe in the denoised picture itself.");
        return job => Describe(job, source, page);
    }

    private protected override void Conclude()
    {
        foreach (ReportPage page in _pages.Where(page => page.Html is not null))
        {
            page.Html!.Publish();
            WriteObject(ItemAt(page.Path));
        }

        if (_pages.Count == 0 || _pages.Exists(page => page is { IsWanted: true, Html: null }))
            WriteWarning("There were no pictures, so no report was written.");
    }

    private protected override void Release() => _pages.ForEach(page => page.Html?.Dispose());

    private static Input OutputOf(IImageReport report) =>
        new(report.OutputPath ?? report.SourcePath ?? "a report") { Report = report, MadeFrom = report.SourcePath };

    private ReportPage PageAt(string destination)
    {
        string path = Paths.Literal(SessionState, destination);
        string extension = System.IO.Path.GetExtension(path).ToLowerInvariant();
        if (Directory.Exists(path) || extension is not (".html" or ".htm"))
            path = System.IO.Path.Combine(path, "report.html");
        if (_pages.Find(page => Files.NameComparer.Equals(page.Path, path)) is { } begun)
            return begun;
        if (File.Exists(path) && !Force)
            throw Errors.Exists(path);
        _pages.Add(new ReportPage(path, ShouldProcess(path, "Write the report")));
        return _pages[^1];
    }

    private bool HasBothPictures(Input input, string? source) => input switch
    {
        { Report.OutputPath: null } => false,
        _ when Reference is not null => true,
        _ when source is null => input.Report is null,
        _ => input.Report is { IsUnchanged: true } || !Files.AreSame(source, input.File!),
    };

    private Delivery Describe(Job job, string? source, ReportPage page)
    {
        IPageSource result = job.Open();
        IImageReport? report = job.Input.Report ?? job.Input.Image?.Report;
        IPageSource? noisy = _reference;
        if (noisy is null && source is not null)
            noisy = job.Open(source);
        var section = ReportSection.OfOutcome(result, noisy, report, job.Context);
        return () =>
        {
            page.Html ??= new HtmlReport(page.Path, Force);
            page.Html.Add(section);
            return null;
        };
    }

    /// <param name="IsWanted">False under -WhatIf, or when the user declined.</param>
    private sealed record ReportPage(string Path, bool IsWanted)
    {
        public HtmlReport? Html { get; set; }
    }
}
