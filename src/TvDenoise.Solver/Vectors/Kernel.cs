using System.Runtime.CompilerServices;

namespace TvDenoise.Solver;

internal static class Kernel
{
    /// <summary>Optimised from the first call, and on its own.</summary>
    /// <remarks>
    /// Inlined into a small caller, a kernel would use up that caller's budget for inlining,
    /// and each of its vector operations would become a call.
    /// </remarks>
    public const MethodImplOptions Hot = Jit.Hot | MethodImplOptions.NoInlining;
}
