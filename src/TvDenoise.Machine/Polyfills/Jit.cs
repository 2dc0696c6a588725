using System.Runtime.CompilerServices;

namespace TvDenoise.Polyfills;

/// <summary>Compilation hints, by value because netstandard2.0 lacks one of the names.</summary>
internal static class Jit
{
    /// <summary>Optimised from the first call: a module cannot turn tiered compilation off.</summary>
    public const MethodImplOptions Hot = (MethodImplOptions)512;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
