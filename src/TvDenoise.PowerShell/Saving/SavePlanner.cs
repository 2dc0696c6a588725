using System.Management.Automation;
using TvDenoise.Codecs;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>Decides, before anything is decoded, where each picture goes and whether it may.</summary>
internal sealed class SavePlanner
{
    private readonly PSCmdlet _cmdlet;
    private readonly SaveOptions _options;
    private readonly Func<string?> _givenDestination;
    private readonly PathKeys _keys = new();
    private readonly Dictionary<string, Claim> _claimOfOutput = new(Files.NameComparer);
    private readonly HashSet<string> _tidiedFolders = new(Files.NameComparer);
    private readonly EarlierOutputs _earlierOutputs;
    private Destination? _destination;

    /// <param name="destination">Reads the parameter, which a script block sets anew for each input.</param>
    public SavePlanner(PSCmdlet cmdlet, Func<string?> destination, SaveOptions options)
    {
        Errors.Refuse(
            options.Force && options.SkipExisting,
            "-Force replaces existing files and -SkipExisting keeps them. Use one of the two.");
        _cmdlet = cmdlet;
        _options = options;
        _givenDestination = destination;
        _earlierOutputs = new EarlierOutputs(_keys, cmdlet.WriteWarning);

        // One that was typed is checked before any work.
        bool mayComeLater = cmdlet.MyInvocation.ExpectingInput && string.IsNullOrEmpty(destination());
        if (!mayComeLater && Saves())
            _destination = Destination;
    }

    private Destination Destination => _destination = _destination?.Given == _givenDestination()
        ? _destination!
        : new Destination(_givenDestination()!, _cmdlet.SessionState, _options, _keys);

    /// <summary>Whether the present input has a destination. It stops the command if the options need one.</summary>
    public bool Saves()
    {
        const string Cause =
            "-Format, -Quality, -RelativeTo, -SkipExisting, -Update and -KeepDate are about saving. Add -Destination.";
        bool saves = _givenDestination() is not null;
        if (!saves && _options.NeedsDestination)
            _cmdlet.ThrowTerminatingError(Errors.Record(new TvException(TvErrorId.InvalidOptions, Cause), null));
        return saves;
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
        string path = Destination.PathFor(input);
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
        if (!input.WasFound || route.IsInPlace || Destination.IsOneFile)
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
        return _earlierOutputs.Include(input, Destination) ? "it lies in the destination" : null;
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
            Format = Destination.FormatFor(input),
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
