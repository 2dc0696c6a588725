namespace TvDenoise.Imaging;

/// <summary>A picture in memory. It never changes: every operation returns a new one.</summary>
public sealed class TvImage
{
    internal TvImage(string name, string? sourcePath, IReadOnlyList<Page> pages)
    {
        (Name, SourcePath, Pages) = (name, sourcePath, pages);
    }

    /// <summary>The name that the picture is saved under in a folder.</summary>
    public string Name { get; }

    public string? SourcePath { get; }

    public int Width => Pages[0].Width;

    public int Height => Pages[0].Height;

    /// <summary>1 for grey and 3 for colour, and one more with alpha.</summary>
    public int Channels => Pages[0].ChannelCount;

    public int BitDepth => Pages[0].Type.BitDepth;

    public int PageCount => Pages.Count;

    internal IReadOnlyList<Page> Pages { get; }

    /// <summary>What the codec keeps of the file as a whole, such as its format. Only the codecs look inside.</summary>
    internal object? Metadata { get; init; }

    /// <summary>How the pages form stacks, when the file says so.</summary>
    internal StackLayout? Stack { get; init; }

    /// <summary>A picture fresh from a decoder, whose float pages still need their common range.</summary>
    internal static TvImage Decoded(string path, IReadOnlyList<Page> pages, object? metadata, StackLayout? stack = null)
    {
        FloatRange range = FloatRange.Of(pages.SelectMany(page => page.Colors));
        return new(Path.GetFileName(path), path, [.. pages.Select(page => page with { Range = range })]) { Metadata = metadata, Stack = stack };
    }
}
