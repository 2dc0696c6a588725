namespace TvDenoise.Machine;

/// <summary>Runs long work on threads of its own, which wait a while for more.</summary>
/// <remarks>
/// On the thread pool such work would starve the helpers of loops. A new thread for each picture would
/// lose the buffers that libraries keep by thread.
/// </remarks>
internal static class JobThreads
{
    private const int IdleMilliseconds = 3000;

    private static readonly Queue<Task> Waiting = new();
    private static int _idle;

    public static Task Start(Action work)
    {
        var task = new Task(work, TaskCreationOptions.RunContinuationsAsynchronously);
        lock (Waiting)
        {
            Waiting.Enqueue(task);
            if (Waiting.Count <= _idle)
            {
                Monitor.Pulse(Waiting);
                return task;
            }
        }

        new Thread(Serve) { IsBackground = true }.Start();
        return task;
    }

    private static void Serve()
    {
        while (RunNext())
            continue;
    }

    /// <summary>Apart, so that an idle thread holds no picture.</summary>
    private static bool RunNext()
    {
        Task task;
        lock (Waiting)
        {
            _idle++;
            while (Waiting.Count == 0 && Monitor.Wait(Waiting, IdleMilliseconds))
                continue;
            _idle--;
            if (Waiting.Count == 0)
                return false;
            task = Waiting.Dequeue();
        }

        task.RunSynchronously();
        return true;
    }
}
