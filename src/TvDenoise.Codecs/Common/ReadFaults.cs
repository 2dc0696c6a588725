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
        catch (Exception error) when (LoaderFailureIn(error) is { } failure)
        {
            throw new TvException(
                TvErrorId.InternalError,
                "The file is not at fault: one of TvDenoise's libraries could not be loaded. "
                    + $"Try a new PowerShell, or install the module again. {failure.Message}",
                failure);
        }
        catch (Exception error) when (!PassesAsItIs(error))
        {
            throw Explain(error);
        }
    }

    /// <summary>A decoder that takes any exception for damage has kept it as the cause.</summary>
    private static Exception? LoaderFailureIn(Exception? error) => error switch
    {
        null => null,
        TypeLoadException or MissingMemberException or FileLoadException or BadImageFormatException => error,
        FileNotFoundException { FileName: { } name } when IsAssemblyName(name) => error,
        _ => LoaderFailureIn(error.InnerException),
    };

    private static bool IsAssemblyName(string name) => name.Contains(", PublicKeyToken=");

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
