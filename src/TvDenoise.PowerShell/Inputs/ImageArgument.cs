using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>A reference or a mask. PowerShell makes one from a path, a file or a TvImage.</summary>
public sealed class ImageArgument
{
    public ImageArgument(string path) => Input = new Input(path);

    public ImageArgument(FileInfo file) => Input = new Input(file.FullName);

    public ImageArgument(TvImage image) => Input = new Input(null, image);

    public ImageArgument(PathInfo path) => Input = new Input(path.ProviderPath);

    internal Input Input { get; }

    public override string ToString() => Input.Label;
}
