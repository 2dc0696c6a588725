using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>Builds every error record.</summary>
internal static class Errors
{
    /// <param name="target">The path or name of the picture at fault; null when the options are.</param>
    public static ErrorRecord Record(Exception error, string? target)
    {
        TvException known = error as TvException ?? (error is OutOfMemoryException
            ? new TvException(TvErrorId.ImageTooLarge, "The memory ran out. Lower -ThrottleLimit, or free some memory.", error)
            : new TvException(TvErrorId.CorruptImage, $"It could not be processed: {error.Message}", error));
        var told = new TvException(known.Id, About(target, known.Message), known.InnerException);
        return new ErrorRecord(told, known.Id.ToString(), CategoryOf(known.Id), target);
    }

    public static string About(string? target, string message) => target is null ? message : $"'{target}': {message}";

    private static ErrorCategory CategoryOf(TvErrorId id) => id switch
    {
        TvErrorId.PathNotFound => ErrorCategory.ObjectNotFound,
        TvErrorId.ReadFailed => ErrorCategory.ReadError,
        TvErrorId.UnsupportedFormat => ErrorCategory.NotImplemented,
        TvErrorId.CorruptImage or TvErrorId.SizeMismatch => ErrorCategory.InvalidData,
        TvErrorId.ImageTooLarge => ErrorCategory.LimitsExceeded,
        TvErrorId.DestinationExists or TvErrorId.DestinationCollision => ErrorCategory.ResourceExists,
        TvErrorId.WriteFailed => ErrorCategory.WriteError,
        _ => ErrorCategory.InvalidArgument,
    };
}
