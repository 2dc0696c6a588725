namespace TvDenoise.Codecs.Tests;

/// <summary>Tests that work in an empty folder of their own.</summary>
public abstract class FolderTests : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory().FullName;

    protected string Source => Path.Combine(Folder, "source.png");

    protected string Target => Path.Combine(Folder, "target.png");

    protected IEnumerable<string> Listing => Directory.GetFileSystemEntries(Folder).Order();

    public void Dispose()
    {
        foreach (FileInfo file in OperatingSystem.IsWindows() ? new DirectoryInfo(Folder).GetFiles() : [])
            file.IsReadOnly = false;
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>A file that says "new", finished and not yet published.</summary>
    private protected static SafeFile Finished(
        string path, ExistingFile existing, SourceFile source = null, bool keepDate = false)
    {
        var file = new SafeFile(path, existing, source, keepDate);
        try
        {
            file.Write(stream => stream.Write("new"u8));
            file.Finish();
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private protected static bool Save(
        string path, ExistingFile existing, SourceFile source = null, bool keepDate = false)
    {
        using SafeFile file = Finished(path, existing, source, keepDate);
        return file.Publish();
    }

    private protected static SourceFile Make(string path, DateTime? lastWrite = null)
    {
        File.WriteAllText(path, "old");
        if (lastWrite is { } time)
            File.SetLastWriteTimeUtc(path, time);
        return new SourceFile(path);
    }
}

/// <summary>A test that runs on Linux, and with <see cref="AsRoot"/> only for root.</summary>
public sealed class LinuxFactAttribute : FactAttribute
{
    public bool AsRoot { get; set; }

    public override string Skip
    {
        get
        {
            if (!OperatingSystem.IsLinux())
                return "It needs Linux.";
            return AsRoot && !Environment.IsPrivilegedProcess ? "It needs root." : null;
        }
    }
}
