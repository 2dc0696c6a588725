using System.Management.Automation;
using TvDenoise.Codecs;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>Decides, before anything is decoded, where each picture goes and whether it may.</summary>
internal sealed class SavePlanner
{
    private readonly PSCmdlet _cmdlet;
    private readonly SaveOptions _options;
    private readonly Destination _destination;
    private readonly PathKeys _keys = new();
    private readonly Dictionary<string, Claim> _claimOfOutput = new(Files.NameComparer);
    private readonly HashSet<string> _tidiedFolders = new(Files.NameComparer);
    private bool _readsFromOutside;
    private bool _warnedOfOutputs;

    public SavePlanner(PSCmdlet cmdlet, SaveOptions options)
    {
        Errors.Refuse(
            options.Force && options.SkipExisting,
            "-Force replaces existing files and -SkipExisting keeps them. Use one of the two.");
        _cmdlet = cmdlet;
        _options = options;
        _destination = new Destination(cmdlet.SessionState, options, _keys);
    }

    /// <returns>Null for a picture that is passed over.</returns>
    public SaveTarget? Plan(Input input, string action)
    {
        if (WhyItIsAnOutput(input) is { } why)
            return PassOver(input, why);

        Route route = RouteOf(input);
        if (_claimOfOutput.TryGetValue(route.OutputKey, out Claim? first))
        {
            if (input.WasFound && Files.NameComparer.Equals(first.SourceKey, route.SourceKey))
                return PassOver(input, "it came twice");
            throw Collision(
                $"'{route.Path}' is already the output of '{first.Label}'. "
                    + "Use -RelativeTo to mirror subfolders, or another -Destination.");
        }

        bool exists = File.Exists(route.Path);
        bool replaces = exists && MayReplace(input, route.Path);
        if (replaces && LeadsToNeighbour(input, route))
        {
            throw Collision(
                $"It would replace '{route.Path}', another picture of the same folder. Use another -Destination.");
        }

        // A source that stays as it is has not become an output.
        if (replaces || !route.IsInPlace)
            _claimOfOutput[route.OutputKey] = new Claim(input.Label, route.SourceKey);
        if (exists && !replaces)
            return KeepExisting(input, route.Path);
        if (!_cmdlet.ShouldProcess(input.Label, $"{action} '{route.Path}'"))
            return null;
        return Begin(input, route);
    }

    private static TvException Collision(string message) => new(TvErrorId.DestinationCollision, message);

    private Route RouteOf(Input input)
    {
        string path = _destination.PathFor(input);
        if (input.File is null)
            return new Route(path, _keys.OfName(path), SourceKey: null);

        // A link to the source stands for the source. Any other link is replaced, not followed.
        string sourceKey = _keys.OfFile(input.File);
        if (Files.IsLink(new FileInfo(path)) && Files.NameComparer.Equals(_keys.OfFile(path), sourceKey))
            path = Files.RealPath(path);
        return new Route(path, _keys.OfName(path), sourceKey);
    }

    private bool MayReplace(Input input, string path)
    {
        if (_options.Existing != ExistingFile.Update)
            return _options.Existing == ExistingFile.Replace;
        FileState? source = input.SourcePath is null ? null : FileState.Of(input.SourcePath);
        return source is null || source.IsNewerThan(FileState.Of(path));
    }

    /// <summary>Whether a conversion within a folder would land on another of its pictures.</summary>
    private bool LeadsToNeighbour(Input input, Route route)
    {
        if (!input.WasFound || route.IsInPlace || _destination.IsOneFile)
            return false;
        string? outputFolder = Path.GetDirectoryName(route.OutputKey);
        bool LiesThere(string? key) => Files.NameComparer.Equals(Path.GetDirectoryName(key), outputFolder);
        return LiesThere(route.SourceKey) || LiesThere(_keys.OfName(input.File!));
    }

    /// <summary>Knows a file that turned up in the input for the work of this run or an earlier one.</summary>
    /// <returns>Null for a true input.</returns>
    private string? WhyItIsAnOutput(Input input)
    {
        if (input is not { WasFound: true, File: { } file })
            return null;
        if (_claimOfOutput.ContainsKey(_keys.OfFile(file)))
            return "it is an output of this run";
        return !_destination.IsOneFile && IsEarlierOutput(input, file) ? "it lies in the destination" : null;
    }

    private bool IsEarlierOutput(Input input, string file)
    {
        if (_keys.AmongParents(_destination.FullPath, Files.RealPath(file)) is not { } destination)
        {
            _readsFromOutside = true;
            return false;
        }

        if (_destination.RootOf(input) is { } root)
            return _keys.AmongParents(root, destination) is not null;

        // Without a root, the destination's own files are inputs only in a run that works in place.
        if (_readsFromOutside && !_warnedOfOutputs)
        {
            _warnedOfOutputs = true;
            _cmdlet.WriteWarning(
                $"The input takes in the destination '{_destination.FullPath}'. "
                    + "The pictures there are passed over as earlier outputs.");
        }

        return _readsFromOutside;
    }

    private SaveTarget? KeepExisting(Input input, string path) => _options.Existing switch
    {
        ExistingFile.Skip => PassOver(input, $"'{path}' exists"),
        ExistingFile.Update => PassOver(input, $"'{path}' is up to date"),
        _ => throw Errors.Exists(path),
    };

    private SaveTarget Begin(Input input, Route route)
    {
        string folder = Path.GetDirectoryName(route.Path)!;
        if (_tidiedFolders.Add(folder))
            TemporaryNames.RemoveLeftovers(folder);
        return new SaveTarget(route.Path, _options.Existing)
        {
            Format = _destination.FormatFor(input),
            Quality = _options.Quality,
            KeepDate = _options.KeepDate,
            ReportSkipped = () => PassOver(input, $"another run has saved '{route.Path}'"),
        };
    }

    private SaveTarget? PassOver(Input input, string reason)
    {
        _cmdlet.WriteVerbose(Errors.About(input.Label, $"Passed over: {reason}."));
        return null;
    }

    /// <summary>The input that an output belongs to.</summary>
    private sealed record Claim(string Label, string? SourceKey);

    /// <summary>From where to where one picture goes. A picture in memory has no key.</summary>
    private sealed record Route(string Path, string OutputKey, string? SourceKey)
    {
        public bool IsInPlace => Files.NameComparer.Equals(OutputKey, SourceKey);
    }
}
