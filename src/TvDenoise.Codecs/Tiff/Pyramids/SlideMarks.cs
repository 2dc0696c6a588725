using System.Text.RegularExpressions;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Knows the pictures that stand beside a slide or a map: label, overview, thumbnail and mask.</summary>
internal sealed class SlideMarks
{
    /// <summary>A name starts a line of the description, or stands in PerkinElmer's XML.</summary>
    private const string NamePattern = @"(?im)(^|<ImageType>)(label|macro|overview|thumbnail)([ _<\r]|$)";

    private readonly double _mostPixels;
    private readonly bool _mayBeSlide;
    private readonly HashSet<long> _namedByOme;

    public SlideMarks(List<TiffImage> chain)
    {
        TiffLayout first = chain[0].Layout;
        Description[] descriptions = [.. Description.Of(first.Tags)];
        IsAperio = first.IsTiled && descriptions.Any(description => description.IsAperio);
        _mostPixels = chain.Max(image => image.Layout.Pixels);
        _mayBeSlide = chain.Exists(image => image.Layout.IsTiled || image.Layout.Tags.Has(Tag.SubDirectories));
        _namedByOme =
        [
            .. descriptions
                .Where(description => _mayBeSlide && description.IsOme)
                .SelectMany(description => OmeStack.DirectoriesOf(description.Text, IsName)),
        ];
    }

    /// <summary>Its levels are not marked as such. They are the directories in tiles.</summary>
    public bool IsAperio { get; }

    public bool IsAside(TiffImage image)
    {
        TiffLayout layout = image.Layout;
        if (!image.CanBeCopied)
            return false;
        if (layout.Tags.IsMask)
            return image.Place > 0;
        if (!_mayBeSlide || layout.Pixels == _mostPixels)
            return false;
        return (IsAperio && !layout.IsTiled)
            || _namedByOme.Contains(image.Place!.Value)
            || Description.Of(layout.Tags).Any(description => !description.IsOme && IsName(description.Text));
    }

    private static bool IsName(string text) => Regex.IsMatch(text, NamePattern);
}
