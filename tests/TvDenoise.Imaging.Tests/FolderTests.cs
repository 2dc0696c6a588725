using TvDenoise.Codecs;

namespace TvDenoise.Imaging.Tests;

/// <summary>Tests that each get an empty folder.</summary>
public abstract class FolderTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    /// <summary>The names of all files in the folder, hidden ones too.</summary>
    protected string[] FileNames =>
        [.. _folder.GetFiles("*", SearchOption.AllDirectories).Select(file => file.Name).Order()];

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string InFolder(string name) => Path.Combine(_folder.FullName, name);

    protected string Save(TvImage image, string name, int? quality = null)
    {
        ImageFile.Write(image, InFolder(name), new WriteOptions { Quality = quality });
        return InFolder(name);
    }
}
