namespace TvDenoise.Imaging;

/// <summary>A failure that users can act on.</summary>
/// <remarks>
/// The message gives the cause, and whoever reports it puts the file's name in front.
/// It names an option in backticks, so that a front end can spell the option its own way.
/// </remarks>
/// <param name="id">The kind of failure.</param>
/// <param name="message">The cause, as one or more sentences.</param>
/// <param name="cause">The exception behind it, if any.</param>
public sealed class TvException(TvErrorId id, string message, Exception? cause = null)
    : Exception(message, cause)
{
    /// <summary>The kind of failure.</summary>
    public TvErrorId Id => id;
}
