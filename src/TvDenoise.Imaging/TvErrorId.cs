namespace TvDenoise.Imaging;

/// <summary>The error ids that scripts match on. A name, once released, stays.</summary>
public enum TvErrorId
{
    /// <summary>There is no such file or folder.</summary>
    PathNotFound,

    /// <summary>The file is there, and the system would not read it.</summary>
    ReadFailed,

    /// <summary>The file is no picture, or has a form that is not supported.</summary>
    UnsupportedFormat,

    /// <summary>The file is damaged or cut short.</summary>
    CorruptImage,

    /// <summary>The picture passes the limit on pixels, or the machine's memory.</summary>
    ImageTooLarge,

    /// <summary>A file is in the way of the output.</summary>
    DestinationExists,

    /// <summary>Two pictures would be saved under one name.</summary>
    DestinationCollision,

    /// <summary>The output could not be written.</summary>
    WriteFailed,

    /// <summary>Pictures or pages that must agree in size do not.</summary>
    SizeMismatch,

    /// <summary>The options contradict each other, or the picture.</summary>
    InvalidOptions,

    /// <summary>A fault of TvDenoise's own, not of the file.</summary>
    InternalError,
}
