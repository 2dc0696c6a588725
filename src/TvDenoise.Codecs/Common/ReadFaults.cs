using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Gives every failure of reading as a <see cref="TvException"/>.</summary>
internal static class ReadFaults
{
    public static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (!PassesAsItIs(error))
        {
            throw Explain(error);
        }
    }

    private static bool PassesAsItIs(Exception error) =>
        error is TvException or OperationCanceledException or OutOfMemoryException;

    private static TvException Explain(Exception error) => error switch
    {
        FileNotFoundException or DirectoryNotFoundException =>
            new(TvErrorId.PathNotFound, "The file does not exist.", error),
        EndOfStreamException => Fail.Corrupt(Fail.EndsEarly, error),
        IOException or UnauthorizedAccessException =>
            new(TvErrorId.ReadFailed, $"It could not be read: {error.Message}", error),
        _ => new(
            TvErrorId.InternalError,
            $"TvDenoise failed while reading it, by a fault of its own: {error.Message}",
            error),
    };
}
