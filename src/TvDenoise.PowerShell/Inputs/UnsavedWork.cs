using System.Runtime.CompilerServices;

namespace TvDenoise.PowerShell;

/// <summary>Remembers the pictures that were changed in memory, and what was measured on them.</summary>
/// <remarks>Their SourcePath still names the file from before the change, which must not be taken for them.</remarks>
internal static class UnsavedWork
{
    private static readonly ConditionalWeakTable<object, object> Results = new();

    public static void Add(object result) => Results.GetOrCreateValue(result);

    public static bool Includes(object? result) => result is not null && Results.TryGetValue(result, out _);
}
