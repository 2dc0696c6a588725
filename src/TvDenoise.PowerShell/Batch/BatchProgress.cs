using System.Diagnostics;
using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>The progress bar of a batch: the file, its place among the others, and its page.</summary>
internal sealed class BatchProgress(PSCmdlet cmdlet)
{
    private const int IntervalMilliseconds = 400;
    private const int UnknownPercent = -1;

    private readonly Stopwatch _sinceShown = Stopwatch.StartNew();
    private ProgressRecord? _shown;
    private int _done;

    /// <summary>How many pictures there are in all, where that is known beforehand.</summary>
    public int? Total { get; set; }

    public void CountDone() => _done++;

    public void Show(Job job)
    {
        if (_sinceShown.ElapsedMilliseconds < IntervalMilliseconds)
            return;
        _sinceShown.Restart();
        PageProgress pages = job.Progress;
        string place = Total is null ? $"{_done + 1}" : $"{_done + 1} of {Total}";
        string status = $"{job.Input.Name} ({place}){PageOf(pages)}";
        int id = GetHashCode() & int.MaxValue;
        _shown = new ProgressRecord(id, cmdlet.MyInvocation.MyCommand.Name, status)
        {
            PercentComplete = Percent(pages),
        };
        cmdlet.WriteProgress(_shown);
    }

    public void Complete()
    {
        if (_shown is null)
            return;
        _shown.RecordType = ProgressRecordType.Completed;
        cmdlet.WriteProgress(_shown);
    }

    private static string PageOf(PageProgress pages)
    {
        int current = Math.Min((int)pages.PagesDone + 1, pages.PageCount);
        return pages.PageCount > 1 ? $", page {current} of {pages.PageCount}" : "";
    }

    /// <summary>Of the batch, or else of the file, if that has pages to count.</summary>
    private int Percent(PageProgress pages)
    {
        double share = pages.PagesDone / Math.Max(1, pages.PageCount);
        if (Total is > 0 and int total)
            share = (_done + share) / total;
        else if (pages.PageCount <= 1)
            return UnknownPercent;
        return Math.Min(100, (int)(100 * share));
    }
}
