using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using TvDenoise.Codecs;

namespace TvDenoise.PowerShell;

/// <summary>Completes -Format from the list of codecs.</summary>
public sealed class FormatCompleter : IArgumentCompleter
{
    internal static IEnumerable<string> Names => ImageFormat.All.Select(format => format.Name);

    public IEnumerable<CompletionResult> CompleteArgument(string commandName, string parameterName, string wordToComplete, CommandAst commandAst, IDictionary fakeBoundParameters) =>
        Names.Where(name => name.StartsWith(wordToComplete, StringComparison.OrdinalIgnoreCase)).Select(name => new CompletionResult(name));
}
