namespace TvDenoise.Imaging;

/// <summary>A picture to work on: a <see cref="TvImage"/>, or an open file.</summary>
/// <remarks>
/// <see cref="ImageOperations"/> has what can be done with one. Only this library implements it.
/// </remarks>
public interface IPageSource
{
    /// <summary>The name that the picture is saved under in a folder.</summary>
    string Name { get; }

    /// <summary>The file that it was read from, if any.</summary>
    string? SourcePath { get; }

    /// <summary>Over all pages.</summary>
    long PixelCount { get; }

    internal ImageSize Size { get; }

    /// <summary>False when <see cref="Open"/> has to decode every page.</summary>
    internal bool IsPageWise { get; }

    /// <summary>The file as it was when it was read.</summary>
    internal SourceFile? Source { get; }

    /// <summary>Refuses to hold this much of the picture at once, if that passes its limit.</summary>
    internal void RequireRoomFor(ImageSize held);

    internal PageSet Open(Workers workers);

    /// <summary>The same picture for a later call, which disposes of it if it can.</summary>
    internal IPageSource Reopen();
}
