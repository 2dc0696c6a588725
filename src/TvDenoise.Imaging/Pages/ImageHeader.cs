namespace TvDenoise.Imaging;

/// <summary>What is known of a picture besides its pages.</summary>
internal sealed record ImageHeader(string Name, string? SourcePath)
{
    /// <summary>The file that the picture came from, as it was when it was read.</summary>
    public SourceFile? Source { get; init; }

    /// <summary>What the codec keeps of the file as a whole. Only the codecs look inside.</summary>
    public object? Metadata { get; init; }

    /// <summary>How the pages form stacks, when the file says so.</summary>
    public StackLayout? Stack { get; init; }

    /// <summary>What the format, and a page's metadata, suggest that the pages are.</summary>
    public Func<Page, PageMedium> MediumOf { get; init; } = _ => PageMedium.Unknown;

    /// <summary>By page, where the pages are the pictures inside a document. Those are never a stack.</summary>
    public IReadOnlyList<PictureRole>? Roles { get; init; }

    /// <summary>The same file with other samples.</summary>
    public TvImage With(IReadOnlyList<Page> pages) => new(this, pages);

    /// <summary>A picture about this one, such as its level lines. It keeps no metadata.</summary>
    public TvImage Derived(string suffix, IReadOnlyList<Page> pages)
    {
        string extension = pages.Count == 1 ? ".png" : ".tif";
        string name = $"{Path.GetFileNameWithoutExtension(Name)}-{suffix}{extension}";
        return new ImageHeader(name, SourcePath) { Source = Source }.With(pages);
    }
}

/// <summary>What a picture is to the page of a document that it stands on.</summary>
internal enum PictureRole
{
    /// <summary>It takes much of the page, and lies alone. It may be a scan.</summary>
    Sheet,

    /// <summary>An illustration, a logo or a strip.</summary>
    Small,

    /// <summary>It has a mask, or lies over or under another picture.</summary>
    Layer,
}

internal enum PageMedium
{
    Unknown,
    Animation,
    Paper,
}
