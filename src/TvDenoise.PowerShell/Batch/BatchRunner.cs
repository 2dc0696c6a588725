using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>Keeps several jobs in flight, and tells the pipeline of them in input order.</summary>
/// <remarks>Only the pipeline's thread may call it.</remarks>
internal sealed class BatchRunner(PSCmdlet cmdlet, int threads, long? maxPixels, CancellationToken token)
    : IDisposable
{
    private const int PollMilliseconds = 100;

    /// <summary>Finished jobs may queue behind a slow one, but not without end.</summary>
    private const int JobsPerThread = 2;

    private readonly Queue<(Job Job, Task Task)> _pending = new();
    private bool _hasSubmitted;

    public WorkContext Context { get; } = new(threads, token);

    public BatchProgress Progress { get; } = new(cmdlet);

    private bool IsIdle => _pending.Count == 0;

    private bool HasRoom =>
        _pending.Count < JobsPerThread * threads
        && _pending.Count(entry => !entry.Task.IsCompleted) < threads;

    public void Submit(Input input, JobWork work)
    {
        WaitUntil(() => HasRoom);
        var job = new Job(input, Context, maxPixels);
        _pending.Enqueue((job, JobThreads.Start(() => job.Run(work))));

        // The first picture has every thread, so that its result or error comes before more input is taken.
        if (!_hasSubmitted)
            WaitUntil(() => IsIdle);
        _hasSubmitted = true;
    }

    /// <summary>Reports an error in its turn.</summary>
    public void Fail(Input input, TvException error) => Submit(input, _ => throw error);

    public void Finish()
    {
        WaitUntil(() => IsIdle);
        Progress.Complete();
    }

    /// <summary>Waits for the jobs, which must have been cancelled, and removes their temporary files.</summary>
    public void Dispose()
    {
        while (!IsIdle)
        {
            (Job job, Task task) = _pending.Dequeue();
            task.Wait();
            job.Dispose();
        }
    }

    private void WaitUntil(Func<bool> isDone)
    {
        while (true)
        {
            while (!IsIdle && _pending.Peek().Task.IsCompleted)
                Deliver(_pending.Dequeue().Job);
            if (!IsIdle)
                Progress.Show(_pending.Peek().Job);

            // Listed before the question is asked, so that a job that ends in between is not missed.
            Task[] awaited = [.. _pending
                .Select(entry => entry.Task)
                .Where((task, place) => place == 0 || !task.IsCompleted)];
            if (isDone())
                return;
            Task.WaitAny(awaited, PollMilliseconds);
        }
    }

    private void Deliver(Job job)
    {
        Progress.CountDone();
        object? result = null;
        Exception? failure = job.Failure;
        using (job)
        {
            if (token.IsCancellationRequested)
                throw new PipelineStoppedException();

            // Before the file appears, so that -WarningAction Stop can keep it from replacing its source.
            foreach (string warning in job.Warnings.Distinct())
                cmdlet.WriteWarning(Errors.About(job.Input.Label, warning));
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
            cmdlet.WriteError(Errors.Record(failure, job.Input.Label));
        else if (result is not null)
            cmdlet.WriteObject(result);
    }
}
