namespace TvDenoise.Codecs;

/// <summary>A picture file.</summary>
public static class ImageFile
{
    /// <summary>Whether a file is a picture, sound or not, by its name or its content.</summary>
    public static bool IsPicture(string path) => ImageReader.IsPicture(path);
}
