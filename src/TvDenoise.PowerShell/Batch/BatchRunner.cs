using System.Diagnostics;
using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>Keeps several jobs in flight and tells the pipeline of them in input order. Only the pipeline's thread may call it.</summary>
internal sealed class BatchRunner : IDisposable
{
    private const int PollMilliseconds = 100, ProgressMilliseconds = 400;

    private readonly PSCmdlet _cmdlet;
    private readonly long _maxPixels;
    private readonly MemoryGate _gate = new();
    private readonly Queue<(Job Job, Task Task)> _pending = new();
    private readonly Stopwatch _sinceProgress = Stopwatch.StartNew();
    private ProgressRecord? _progress;
    private int _submitted;
    private int _delivered;

    public BatchRunner(PSCmdlet cmdlet, int threads, long maxPixels, CancellationToken token)
    {
        (_cmdlet, _maxPixels, Workers) = (cmdlet, maxPixels, new Workers(threads, token));

        // The pipeline's thread only waits.
        Workers.AddCallers(-1);
    }

    public Workers Workers { get; }

    /// <summary>How many pictures there are in all, where that is known beforehand.</summary>
    public int? Total { get; set; }

    public void Submit(Input input, Func<Job, Func<object?>> work)
    {
        // Finished jobs may queue behind a slow one, but not without end.
        WaitUntil(() => _pending.Count < 2 * Workers.Count && _pending.Count(entry => !entry.Task.IsCompleted) < Workers.Count);
        var job = new Job(input, Workers, _gate, _maxPixels);
        _pending.Enqueue((job, Start(() => job.Run(work))));

        // The first picture has every thread, so that its result, or its error, comes before more input is taken.
        if (_submitted++ == 0)
            WaitUntil(() => _pending.Count == 0);
    }

    /// <summary>Reports an error in its turn.</summary>
    public void Fail(Input input, TvException error) => Submit(input, _ => throw error);

    public void Finish()
    {
        WaitUntil(() => _pending.Count == 0);
        if (_progress is null)
            return;
        _progress.RecordType = ProgressRecordType.Completed;
        _cmdlet.WriteProgress(_progress);
    }

    /// <summary>Waits for the jobs, which must have been cancelled, and removes their temporary files.</summary>
    public void Dispose()
    {
        while (_pending.Count > 0)
        {
            var (job, task) = _pending.Dequeue();
            task.Wait();
            job.Dispose();
        }
    }

    private Task Start(Action run)
    {
        Workers.AddCallers(1);
        return Task.Factory.StartNew(
            () =>
            {
                run();
                Workers.AddCallers(-1);
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

    private void WaitUntil(Func<bool> done)
    {
        while (true)
        {
            while (_pending.Count > 0 && _pending.Peek().Task.IsCompleted)
                Deliver(_pending.Dequeue().Job);
            if (_pending.Count > 0 && _sinceProgress.ElapsedMilliseconds >= ProgressMilliseconds)
                ShowProgress(_pending.Peek().Job);
            Task[] running = [.. _pending.Where((entry, index) => index == 0 || !entry.Task.IsCompleted).Select(entry => entry.Task)];
            if (done())
                return;
            Task.WaitAny(running, PollMilliseconds);
        }
    }

    private void Deliver(Job job)
    {
        _delivered++;
        object? result = null;
        Exception? failure = job.Failure;
        using (job)
        {
            if (Workers.Token.IsCancellationRequested)
                throw new PipelineStoppedException();

            // Before the file appears, so that -WarningAction Stop can keep a lossy one from replacing its source.
            job.Warnings.ForEach(warning => _cmdlet.WriteWarning(Errors.About(job.Input.Label, warning)));
            try
            {
                result = job.Delivery?.Invoke();
            }
            catch (TvException error)
            {
                failure = error;
            }
        }

        if (failure is not null)
            _cmdlet.WriteError(Errors.Record(failure, job.Input.Label));
        else if (result is not null)
            _cmdlet.WriteObject(result);
    }

    private void ShowProgress(Job job)
    {
        _sinceProgress.Restart();
        _progress = new ProgressRecord(GetHashCode() & int.MaxValue, _cmdlet.MyInvocation.MyCommand.Name, $"{job.Input.Name} ({_delivered + 1}{(Total is null ? "" : $" of {Total}")})")
        {
            PercentComplete = Total > 0 ? Math.Min(100, (int)(100 * (_delivered + job.Progress) / Total)) : -1,
        };
        _cmdlet.WriteProgress(_progress);
    }
}
