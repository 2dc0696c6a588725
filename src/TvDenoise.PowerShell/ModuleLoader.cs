using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Loader;
#endif

namespace TvDenoise.PowerShell;

/// <summary>Finds the module's libraries without getting in the way of other modules' versions of them.</summary>
/// <remarks>It runs once for the process and is never undone, since other runspaces may still be using the module.</remarks>
internal static class ModuleLoader
{
    private static readonly string Folder = Path.GetDirectoryName(typeof(ModuleLoader).Assembly.Location)!;

    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "It must run before any code that names a type of those libraries is compiled.")]
    public static void Register()
    {
#if NET
        // The codecs lie in lib/, where the default context does not look. All that they load stays in their context.
        var context = new LibraryContext();
        AssemblyLoadContext.Default.Resolving += (_, name) => name.Name == "TvDenoise.Codecs" ? context.LoadFromAssemblyName(name) : null;
#else
        // Windows PowerShell has no binding redirects for modules, and our libraries ask for different versions of the same one.
        AppDomain.CurrentDomain.AssemblyResolve += (_, request) =>
        {
            string path = Path.Combine(Folder, new AssemblyName(request.Name).Name + ".dll");
            bool ours = request.RequestingAssembly is not { IsDynamic: false } asker || asker.Location.StartsWith(Folder, StringComparison.OrdinalIgnoreCase);
            return ours && File.Exists(path) && AssemblyName.GetAssemblyName(path).Version >= new AssemblyName(request.Name).Version ? Assembly.LoadFrom(path) : null;
        };
#endif
    }

#if NET
    private sealed class LibraryContext() : AssemblyLoadContext("TvDenoise")
    {
        protected override Assembly? Load(AssemblyName name)
        {
            string library = Path.Combine(Folder, "lib", name.Name + ".dll"), shared = Path.Combine(Folder, name.Name + ".dll");
            return File.Exists(library) ? LoadFromAssemblyPath(library) : File.Exists(shared) ? Assembly.LoadFrom(shared) : null;
        }
    }
#endif
}
