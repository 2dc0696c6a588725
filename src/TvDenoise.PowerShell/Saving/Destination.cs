using System.Management.Automation;
using TvDenoise.Codecs;

namespace TvDenoise.PowerShell;

/// <summary>The file or folder that pictures are saved to, and the format and path that each gets there.</summary>
internal sealed class Destination
{
    private readonly PathKeys _keys;
    private readonly string? _relativeTo;
    private readonly bool _isBilevel;

    public Destination(string given, SessionState session, SaveOptions options, PathKeys keys)
    {
        Given = given;
        _keys = keys;
        _isBilevel = options.IsBilevel;
        _relativeTo = options.RelativeTo is null ? null : Paths.Literal(session, options.RelativeTo);
        FullPath = Paths.Literal(session, given);

        bool isFolder = Directory.Exists(FullPath) || given[^1] is '/' or '\\';
        Errors.Refuse(
            !isFolder && ImageFormat.IsForeignName(FullPath),
            $"'{given}' names a format that cannot be written. "
                + "Use .png or .tif, or end a folder's name with a slash.");
        ImageFormat? byExtension = isFolder ? null : ImageFormat.ByExtension(FullPath);
        IsOneFile = byExtension is not null;

        Format = options.Format is null ? byExtension : FormatNamed(options.Format);
        Errors.Refuse(
            IsOneFile && Format != byExtension,
            $"-Format {options.Format} contradicts the extension of '{given}'. Leave out -Format.");
        Errors.Refuse(
            options.Quality is not null && Format is { HasQuality: false },
            $"{Format?.Name} loses nothing, so it has no -Quality. Use -Format Jpeg, WebP or Tiff.");
    }

    /// <summary>As the user wrote it.</summary>
    public string Given { get; }

    public string FullPath { get; }

    public bool IsOneFile { get; }

    /// <summary>Null for each picture's own.</summary>
    private ImageFormat? Format { get; }

    /// <summary>The folder whose subfolders are mirrored, if any is.</summary>
    public string? RootOf(Input input) => _relativeTo ?? input.Root;

    /// <returns>Null for the picture's own.</returns>
    public ImageFormat? FormatFor(Input input)
    {
        bool needsAnother = _isBilevel && ImageFormat.ByExtension(input.Name) is { SuitsBilevel: false };
        return Format ?? (needsAnother ? ImageFormat.Png : null);
    }

    public string PathFor(Input input) =>
        IsOneFile ? FullPath : Path.Combine(FullPath, SubfolderFor(input), NameFor(input));

    private static ImageFormat FormatNamed(string name)
    {
        ImageFormat? format = ImageFormat.ByExtension("." + name.TrimStart('.'));
        Errors.Refuse(
            format is null,
            $"There is no -Format {name}. Use one of {string.Join(", ", ImageFormat.All)}.");
        return format;
    }

    private string SubfolderFor(Input input)
    {
        if (RootOf(input) is not { } root || input.SourcePath is not { } source)
            return "";
        string? below = Paths.Below(root, source) ?? _keys.Below(root, source);
        Errors.Refuse(below is null, $"It does not lie below -RelativeTo '{root}'.");
        return Path.GetDirectoryName(below)!;
    }

    private string NameFor(Input input)
    {
        ImageFormat? byExtension = ImageFormat.ByExtension(input.Name);
        bool hasNoFormat = input.SourcePath is null && byExtension is null;
        ImageFormat? format = FormatFor(input) ?? (hasNoFormat ? ImageFormat.Png : null);
        if (format is null || format == byExtension)
            return input.Name;
        string stem = byExtension is null ? input.Name : Path.GetFileNameWithoutExtension(input.Name);
        return stem + format.Extensions[0];
    }
}
