using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>The threads, cancellation and listeners of a call. None of it changes a result.</summary>
/// <remarks>
/// Calls that run at the same time on one context, or on copies of it made by <c>with</c>,
/// share its threads. One call never calls a listener from two threads at once.
/// </remarks>
public sealed record WorkContext
{
    private readonly Workers _workers;

    /// <summary>Makes a context with threads of its own.</summary>
    /// <param name="threads">The threads in all. By default, one for each processor.</param>
    /// <param name="cancellationToken">Ends a call with an <see cref="OperationCanceledException"/>.</param>
    public WorkContext(int? threads = null, CancellationToken cancellationToken = default)
    {
        if (threads < 1)
            throw new ArgumentOutOfRangeException(nameof(threads), threads, "It takes a thread.");
        _workers = new Workers(threads ?? Environment.ProcessorCount, cancellationToken);

        // No thread is at work until a call comes.
        _workers.AddCallers(-1);
    }

    /// <summary>Told of each page that is done.</summary>
    public IProgress<PageProgress>? Progress { get; init; }

    /// <summary>Told of each thing that is lost or in doubt, as one or more sentences.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>Runs one call, once there is memory for it.</summary>
    internal static T Run<T>(WorkContext? context, MemoryNeed need, Func<Work, T> call)
    {
        context ??= new WorkContext();
        Workers workers = context._workers;
        workers.Token.ThrowIfCancellationRequested();
        int pagesAtOnce = need.PagesAtOnce(workers.Count);
        double bytes = need.BytesWith(pagesAtOnce);
        MemoryGate.Enter(bytes, workers.Token);
        workers.AddCallers(1);
        try
        {
            return call(new Work(workers, pagesAtOnce, context));
        }
        catch (ProofFailedException error)
        {
            throw new TvException(TvErrorId.InternalError, error.Message, error);
        }
        catch (InsufficientMemoryException error)
        {
            throw new TvException(TvErrorId.ImageTooLarge, error.Message, error);
        }
        finally
        {
            workers.AddCallers(-1);
            MemoryGate.Leave(bytes);
        }
    }
}
