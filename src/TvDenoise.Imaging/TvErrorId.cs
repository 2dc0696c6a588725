namespace TvDenoise.Imaging;

/// <summary>The error ids that scripts match on. A name, once released, stays.</summary>
public enum TvErrorId
{
    PathNotFound,
    ReadFailed,
    UnsupportedFormat,
    CorruptImage,
    ImageTooLarge,
    DestinationExists,
    DestinationCollision,
    WriteFailed,
    SizeMismatch,
    InvalidOptions,
}
