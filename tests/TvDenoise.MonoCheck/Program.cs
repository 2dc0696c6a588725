using System.Reflection;
using System.Runtime.CompilerServices;
using TvDenoise.Codecs;
using TvDenoise.Imaging;
using TvDenoise.Solver;

namespace TvDenoise.MonoCheck;

/// <summary>
/// Reads, solves and writes every test file with the portable build, on a runtime like that of
/// Windows PowerShell.
/// </summary>
internal static class Program
{
    /// <param name="arguments">The folder of the portable build, and that of the test files.</param>
    private static int Main(string[] arguments)
    {
        LoadModule(arguments[0]);
        string[] files = [.. Directory.GetFiles(arguments[1]).Where(IsSoundPicture)];
        DirectoryInfo scratch = Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), Path.GetRandomFileName()));
        try
        {
            string[] failed = [.. files.Where(path => !Survives(path, scratch.FullName))];
            Array.ForEach(failed, Console.WriteLine);
            Console.WriteLine($"{files.Length - failed.Length} passed, {failed.Length} failed");
            return failed.Length;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>This finds the assemblies that we call. What they need in turn is left to the module.</summary>
    private static void LoadModule(string folder)
    {
        AppDomain.CurrentDomain.AssemblyResolve += (_, request) =>
            request.Name.StartsWith("TvDenoise.", StringComparison.Ordinal)
                ? Assembly.LoadFrom(Path.Combine(folder, new AssemblyName(request.Name).Name + ".dll"))
                : null;
        Assembly module = Assembly.LoadFrom(Path.Combine(folder, "TvDenoise.PowerShell.dll"));
        module.GetType("TvDenoise.PowerShell.ModuleLoader").GetMethod("Register").Invoke(null, null);
    }

    private static bool IsSoundPicture(string path) =>
        !path.Contains("unsupported") && Path.GetExtension(path) != ".py";

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool Survives(string path, string scratch)
    {
        var options = new DenoiseOptions { Beta = 8 };
        string output = Path.Combine(scratch, Path.GetFileName(path));
        DenoiseReport report = ImageFile.Denoise(path, output, options);
        TvImage reference = ImageFile.Read(path).Denoise(options with { Method = TvMethod.DivideAndConquer });
        double allowed = Path.GetExtension(path) == ".jpg" ? 30 : 0.001;
        return report.IsExact && ImageFile.Read(output).CompareWith(reference).Rmse <= allowed;
    }
}
