using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using TvDenoise.Codecs;

namespace TvDenoise.PowerShell;

/// <summary>Completes -Format from the list of formats.</summary>
public sealed class FormatCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters) => ImageFormat.All
            .Where(format => format.Name.StartsWith(wordToComplete, StringComparison.OrdinalIgnoreCase))
            .Select(format => new CompletionResult(format.Name));
}
