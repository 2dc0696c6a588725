namespace TvDenoise.PowerShell;

/// <summary>Tells what an earlier run left in a destination from pictures that are to be done in place.</summary>
internal sealed class EarlierOutputs(PathKeys keys, Action<string> warn)
{
    private readonly HashSet<string> _fedFromOutside = new(Files.NameComparer);
    private readonly HashSet<string> _warnedOf = new(Files.NameComparer);

    /// <param name="input">A file that was found.</param>
    public bool Include(Input input, Destination destination)
    {
        if (destination.IsOneFile)
            return false;
        string folder = destination.FullPath;
        if (keys.AmongParents(folder, Files.RealPath(input.File!)) is not { } parent)
        {
            _fedFromOutside.Add(folder);
            return false;
        }

        if (destination.RootOf(input) is { } root)
            return keys.AmongParents(root, parent) is not null;

        // Without a root, the destination's own files are inputs only in a run that works in place.
        if (!_fedFromOutside.Contains(folder))
            return false;
        if (_warnedOf.Add(folder))
        {
            warn($"The input takes in the destination '{folder}'. "
                + "The pictures there are passed over as earlier outputs.");
        }

        return true;
    }
}
