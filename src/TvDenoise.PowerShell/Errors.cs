using System.Diagnostics.CodeAnalysis;
using System.Management.Automation;
using System.Text.RegularExpressions;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>Builds every error record, and words the libraries' messages for PowerShell.</summary>
internal static class Errors
{
    private static readonly HashSet<string> Parameters =
    [
        .. typeof(Errors).Assembly.GetExportedTypes()
            .SelectMany(type => type.GetProperties())
            .Where(property => property.IsDefined(typeof(ParameterAttribute), inherit: true))
            .Select(property => property.Name),
    ];

    public static void Refuse([DoesNotReturnIf(true)] bool condition, string message)
    {
        if (condition)
            throw new TvException(TvErrorId.InvalidOptions, message);
    }

    public static void RequirePositive(double value, string parameter) => Refuse(
        value is not (> 0 and < double.PositiveInfinity),
        $"-{parameter} must be a finite number above 0.");

    public static TvException Exists(string path) =>
        new(TvErrorId.DestinationExists, $"'{path}' exists. Use -Force to replace it.");

    /// <param name="target">The path or name of the picture at fault; null when the options are.</param>
    public static ErrorRecord Record(Exception error, string? target)
    {
        TvException known = Explain(error);
        var told = new TvException(known.Id, About(target, known.Message), known.InnerException);
        return new ErrorRecord(told, known.Id.ToString(), CategoryOf(known.Id), target);
    }

    public static string About(string? target, string message)
    {
        string worded = Regex.Replace(message, @"`([\w.]+)`", AsParameter);
        return target is null ? worded : $"'{target}': {worded}";
    }

    /// <summary>The libraries name an option in backticks. A file's name may hold some too.</summary>
    private static string AsParameter(Match option) => option.Groups[1].Value switch
    {
        "ExistingFile.Replace" => "-Force",
        var name when Parameters.Contains(name) => "-" + name,
        _ => option.Value,
    };

    private static TvException Explain(Exception error) => error switch
    {
        TvException known => known,
        InsufficientMemoryException => new(TvErrorId.ImageTooLarge, error.Message, error),
        OutOfMemoryException => new(
            TvErrorId.ImageTooLarge,
            "The memory ran out. Lower -ThrottleLimit, or free some memory.",
            error),
        _ => new(
            TvErrorId.InternalError,
            $"TvDenoise failed on it, through a fault of its own: {error.Message}",
            error),
    };

    private static ErrorCategory CategoryOf(TvErrorId id) => id switch
    {
        TvErrorId.PathNotFound => ErrorCategory.ObjectNotFound,
        TvErrorId.ReadFailed => ErrorCategory.ReadError,
        TvErrorId.UnsupportedFormat => ErrorCategory.NotImplemented,
        TvErrorId.CorruptImage => ErrorCategory.InvalidData,
        TvErrorId.SizeMismatch => ErrorCategory.InvalidData,
        TvErrorId.ImageTooLarge => ErrorCategory.LimitsExceeded,
        TvErrorId.DestinationExists => ErrorCategory.ResourceExists,
        TvErrorId.DestinationCollision => ErrorCategory.ResourceExists,
        TvErrorId.WriteFailed => ErrorCategory.WriteError,
        TvErrorId.InternalError => ErrorCategory.InvalidResult,
        _ => ErrorCategory.InvalidArgument,
    };
}
