using System.Management.Automation;
using TvDenoise.Codecs;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>Decides, before anything is decoded, where each picture goes and whether it may.</summary>
internal sealed class SavePlanner
{
    private readonly PSCmdlet _cmdlet;
    private readonly SaveOptions _options;
    private readonly string _destination;
    private readonly string _realDestination;
    private readonly string? _relativeTo;
    private readonly ImageFormat? _format;
    private readonly bool _isOneFile;

    // By real path, so that no link or spelling hides that two paths are one file.
    private readonly Dictionary<string, string> _sourceOfOutput = new(Paths.Comparer);
    private readonly HashSet<string> _folders = new(Paths.Comparer);
    private bool _readsFromOutside;
    private bool _warnedOfOutputs;

    public SavePlanner(PSCmdlet cmdlet, SaveOptions options)
    {
        (_cmdlet, _options) = (cmdlet, options);
        Errors.Refuse(options.Force && options.SkipExisting, "-Force replaces existing files and -SkipExisting keeps them. Use one of the two.");
        _destination = Paths.Literal(cmdlet.SessionState, options.Destination);
        _realDestination = Files.RealPath(_destination);
        _relativeTo = options.RelativeTo is null ? null : Paths.Literal(cmdlet.SessionState, options.RelativeTo);
        bool folder = Directory.Exists(_destination) || options.Destination[^1] is '/' or '\\';
        ImageFormat? named = folder ? null : ImageFormat.ByExtension(_destination);
        Errors.Refuse(!folder && ImageFormat.IsForeignName(_destination), $"'{options.Destination}' names a format that cannot be written. Use .png or .tif, or end a folder's name with a slash.");
        _isOneFile = named is not null;
        _format = options.Format is null ? named : ImageFormat.ByExtension("." + options.Format.TrimStart('.'));
        Errors.Refuse(options.Format is not null && _format is null, $"There is no -Format {options.Format}. Use one of {string.Join(", ", FormatCompleter.Names)}.");
        Errors.Refuse(_isOneFile && _format != named, $"-Format {options.Format} contradicts the extension of '{options.Destination}'. Leave out -Format.");
        Errors.Refuse(options.Quality is not null && _format is { HasQuality: false }, $"{_format?.Name} loses nothing, so it has no -Quality. Use -Format Jpeg or WebP.");
    }

    /// <returns>Null for a picture that is passed over.</returns>
    public SaveTarget? Plan(Input input, string action)
    {
        string? source = input.File is null ? null : Files.RealPath(input.File);
        if (input.WasFound && IsOutput(input, source!))
            return null;
        string path = _isOneFile ? _destination : Path.Combine(_destination, Subfolder(input), NameOf(input)), real = Files.RealPath(path);
        bool exists = File.Exists(path), inPlace = Paths.Comparer.Equals(source, real);
        if (_sourceOfOutput.TryGetValue(real, out string? first))
        {
            return input.WasFound && Paths.Comparer.Equals(first, input.Label)
                ? PassOver(input, "it came twice")
                : throw new TvException(TvErrorId.DestinationCollision, $"'{path}' is already the output of '{first}'. Use -RelativeTo to mirror subfolders, or another -Destination.");
        }

        // A conversion within a folder must not overwrite a neighbour, which is an input too.
        if (exists && !inPlace && (_options.Force || _options.Update) && input.WasFound && !_isOneFile && Paths.Comparer.Equals(Path.GetDirectoryName(source), Path.GetDirectoryName(real)))
            throw new TvException(TvErrorId.DestinationCollision, $"It would replace '{path}', another picture of the same folder. Use another -Destination.");
        if (!(inPlace && !_options.Force))
            _sourceOfOutput[real] = input.Label;
        if (exists && _options.Update && input.File is not null && File.GetLastWriteTimeUtc(input.File) <= File.GetLastWriteTimeUtc(path))
            return PassOver(input, $"'{path}' is up to date");
        if (exists && Existing == ExistingFile.Skip)
            return PassOver(input, $"'{path}' exists");
        if (exists && Existing == ExistingFile.Fail)
            throw Errors.Exists(path);
        if (!_cmdlet.ShouldProcess(input.Label, $"{action} '{path}'"))
            return null;
        if (_folders.Add(Path.GetDirectoryName(path)!))
            SafeFile.RemoveLeftovers(Path.GetDirectoryName(path)!);

        // A link to the source is replaced in place like the source itself; any other link is replaced, not followed.
        return new SaveTarget(inPlace ? real : path, Existing)
        {
            Format = _format,
            Quality = _options.Quality,
            KeepDate = _options.KeepDate,
            IsInPlace = inPlace,
            ReportSkipped = () => PassOver(input, $"another run has saved '{path}'"),
        };
    }

    private ExistingFile Existing => _options switch
    {
        { Update: true } => ExistingFile.Update,
        { Force: true } => ExistingFile.Replace,
        { SkipExisting: true } => ExistingFile.Skip,
        _ => ExistingFile.Fail,
    };

    /// <summary>Whether a file that turned up in the input was written by this run, or by an earlier one to the same destination.</summary>
    private bool IsOutput(Input input, string source)
    {
        if (_sourceOfOutput.ContainsKey(source))
            return PassOver(input, "it is an output of this run") is null;
        if (_isOneFile)
            return false;
        string? inside = Paths.Below(_realDestination, source);
        _readsFromOutside |= inside is null;
        if ((_relativeTo ?? input.Root) is { } root)
            return inside is not null && Paths.Below(Files.RealPath(root), _realDestination) is not null && PassOver(input, "it lies in the destination") is null;

        // Without a root, the destination's own files are inputs only in a run that works in place.
        if (!_readsFromOutside || inside is null)
            return false;
        if (!_warnedOfOutputs)
            _cmdlet.WriteWarning($"The input takes in the destination '{_destination}'. The pictures there are passed over as earlier outputs.");
        _warnedOfOutputs = true;
        return PassOver(input, "it lies in the destination") is null;
    }

    private SaveTarget? PassOver(Input input, string reason)
    {
        _cmdlet.WriteVerbose(Errors.About(input.Label, $"Passed over: {reason}."));
        return null;
    }

    private string Subfolder(Input input)
    {
        if ((_relativeTo ?? input.Root) is not { } root || (input.File ?? input.Image?.SourcePath) is not { } source)
            return "";
        string? below = Paths.Below(root, source) ?? Paths.Below(Files.RealPath(root), Files.RealPath(source));
        Errors.Refuse(below is null, $"It does not lie below -RelativeTo '{root}'.");
        return Path.GetDirectoryName(below)!;
    }

    private string NameOf(Input input)
    {
        ImageFormat? named = ImageFormat.ByExtension(input.Name), format = _format ?? (input.Image is { SourcePath: null } && named is null ? ImageFormat.Png : null);
        return format is null || format == named ? input.Name : (named is null ? input.Name : Path.GetFileNameWithoutExtension(input.Name)) + format.Extensions[0];
    }
}
