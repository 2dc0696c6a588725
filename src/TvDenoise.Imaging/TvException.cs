namespace TvDenoise.Imaging;

/// <summary>A failure that users can act on. The message gives the cause; whoever reports it puts the file's name in front.</summary>
internal sealed class TvException(TvErrorId id, string message, Exception? cause = null) : Exception(message, cause)
{
    public TvErrorId Id => id;
}
