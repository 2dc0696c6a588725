using System.Collections;
using System.Management.Automation;

namespace TvDenoise.PowerShell;

/// <summary>An argument as it comes to a transformation: perhaps wrapped, and perhaps a list.</summary>
internal static class Arguments
{
    public static object? Unwrap(object? argument) => argument is PSObject wrapped ? wrapped.BaseObject : argument;

    public static object?[] ItemsOf(object? argument) =>
        Unwrap(argument) is IList list ? [.. list.Cast<object?>()] : [argument];
}
