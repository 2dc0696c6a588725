using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Loader;
#endif

namespace TvDenoise.PowerShell;

/// <summary>Finds the module's libraries, and stays out of the way of other modules' versions.</summary>
/// <remarks>
/// It runs once for the process and is never undone, since other runspaces may still be using
/// the module.
/// </remarks>
internal static class ModuleLoader
{
    private static readonly string Folder =
        Path.GetDirectoryName(typeof(ModuleLoader).Assembly.Location)!;

    [ModuleInitializer]
    [SuppressMessage(
        "Usage",
        "CA2255",
        Justification = "It must run before any code that names a library's type is compiled.")]
    public static void Register()
    {
#if NET
        // The codecs lie in lib/, where the default context does not look.
        // All that they load stays in their own context.
        var context = new LibraryContext();
        AssemblyLoadContext.Default.Resolving += (_, name) =>
            name.Name == "TvDenoise.Codecs" ? context.LoadFromAssemblyName(name) : null;
#else
        AppDomain.CurrentDomain.AssemblyResolve += (_, request) => Redirect(request);
#endif
    }

#if NET
    private sealed class LibraryContext() : AssemblyLoadContext("TvDenoise")
    {
        protected override Assembly? Load(AssemblyName name)
        {
            string isolated = Path.Combine(Folder, "lib", name.Name + ".dll");
            if (File.Exists(isolated))
                return LoadFromAssemblyPath(isolated);
            string shared = Path.Combine(Folder, name.Name + ".dll");
            return File.Exists(shared) ? Assembly.LoadFrom(shared) : null;
        }
    }
#else
    /// <summary>
    /// Windows PowerShell has no binding redirects for modules, and our libraries ask for
    /// different versions of the same one.
    /// </summary>
    /// <remarks>
    /// Another module's handler may answer first, with its own copy. So no type may pass between two
    /// of our assemblies unless both ask for the very version of it that we ship. A test holds that.
    /// </remarks>
    private static Assembly? Redirect(ResolveEventArgs request)
    {
        var wanted = new AssemblyName(request.Name);
        string path = Path.Combine(Folder, wanted.Name + ".dll");
        if (!MayBeOurs(request.RequestingAssembly) || !File.Exists(path))
            return null;
        bool isNewEnough = AssemblyName.GetAssemblyName(path).Version >= wanted.Version;
        return isNewEnough ? Assembly.LoadFrom(path) : null;
    }

    /// <summary>The runtime does not always say who asks.</summary>
    private static bool MayBeOurs(Assembly? asker) =>
        asker is null
        || asker.IsDynamic
        || asker.Location.StartsWith(Folder, StringComparison.OrdinalIgnoreCase);
#endif
}
