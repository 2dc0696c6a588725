using System.Reflection;
using System.Runtime.CompilerServices;
using TvDenoise.Codecs;
using TvDenoise.Imaging;
using TvDenoise.Machine;
using TvDenoise.Solver;

namespace TvDenoise.MonoCheck;

/// <summary>Reads, solves and writes every test file with the portable build, on a runtime like that of Windows PowerShell.</summary>
internal static class Program
{
    /// <param name="arguments">The folder of the portable build, and that of the test files.</param>
    private static int Main(string[] arguments)
    {
        // This program finds the assemblies that it calls. All that they need in turn is left to the module's own handler.
        AppDomain.CurrentDomain.AssemblyResolve += (_, request) => request.Name.StartsWith("TvDenoise.", StringComparison.Ordinal)
            ? Assembly.LoadFrom(Path.Combine(arguments[0], new AssemblyName(request.Name).Name + ".dll"))
            : null;
        Assembly module = Assembly.LoadFrom(Path.Combine(arguments[0], "TvDenoise.PowerShell.dll"));
        module.GetType("TvDenoise.PowerShell.ModuleLoader").GetMethod("Register").Invoke(null, null);
        string[] files = [.. Directory.GetFiles(arguments[1]).Where(path => !path.Contains("unsupported") && Path.GetExtension(path) != ".py")];
        string[] failed = [.. files.Where(path => !Survives(path))];
        Array.ForEach(failed, Console.WriteLine);
        Console.WriteLine($"{files.Length - failed.Length} passed, {failed.Length} failed");
        return failed.Length;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool Survives(string path)
    {
        var workers = new Workers(2);
        TvImage image = ImageReader.Read(path, long.MaxValue, workers), result = Denoiser.Denoise(image, new DenoiseOptions { Beta = 8 }, workers);
        TvImage reference = Denoiser.Denoise(image, new DenoiseOptions { Beta = 8, Method = TvMethod.DivideAndConquer }, workers);
        var file = new MemoryStream();
        ImageWriter.Write(result, ImageWriter.FormatOf(result), file, new WriteContext(null, _ => { }, workers));
        using var reader = ImageReader.Open(path, file, long.MaxValue);
        double error = new ImageComparison(reader.Read(workers), reference, workers).Rmse;
        return result.Report.IsExact && error <= (Path.GetExtension(path) == ".jpg" ? 30 : 0.001);
    }
}
