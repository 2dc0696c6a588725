using System.Diagnostics.CodeAnalysis;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>The errors that decoders give for what is wrong with a file.</summary>
internal static class Fail
{
    public const string EndsEarly = "it ends before its picture does";
    public const string BadCompression = "its compressed data is invalid or fails its checksum";

    public static TvException Corrupt(string cause, Exception? inner = null) =>
        new(TvErrorId.CorruptImage, $"The file is damaged: {cause.TrimEnd('.')}.", inner);

    public static TvException Unsupported(string form, Exception? inner = null) =>
        new(TvErrorId.UnsupportedFormat, $"{form} is not supported.", inner);

    public static void Unless([DoesNotReturnIf(false)] bool sound, string cause)
    {
        if (!sound)
            throw Corrupt(cause);
    }
}
