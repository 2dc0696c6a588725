using System.Diagnostics;
using TvDenoise.Codecs;
using static TvDenoise.Imaging.Tests.Pictures;

namespace TvDenoise.Imaging.Tests;

public class ExampleTests : FolderTests
{
    [Fact]
    public void DenoiseFile_denoises_a_file_and_does_not_replace_one()
    {
        string[] arguments = [PathOf("samples/camera-noisy.png"), InFolder("clean.tif")];
        (int code, string said) = Run(arguments);
        Assert.Equal(0, code);
        Assert.Contains("clean.tif: noise White", said);
        Assert.InRange(ImageFile.Read(InFolder("clean.tif")).Psnr(Sample("camera")), 28, 40);

        (code, said) = Run(arguments);
        Assert.Equal(1, code);
        Assert.Contains("exists", said);
    }

    private static (int Code, string Said) Run(string[] arguments)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [PathOf("DenoiseFile.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start);
        string said = process.StandardOutput.ReadToEnd() + process.StandardError.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, said);
    }
}
