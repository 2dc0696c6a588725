using System.Collections;
using System.Globalization;
using System.Management.Automation;
using System.Text.RegularExpressions;

namespace TvDenoise.PowerShell;

/// <summary>Reads a number that comes as text, as from a CSV. Every numeric parameter has it.</summary>
/// <remarks>PowerShell itself drops any comma, so that "17,8" is 178, and takes an empty cell for 0.</remarks>
internal sealed class NumberAttribute : ArgumentTransformationAttribute
{
    private static readonly Regex Thousands = new(@"^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$");
    private static readonly Regex DecimalComma = new(@"^[+-]?\d*,\d+([eE][+-]?\d+)?$");

    /// <summary>Whether the parameter has no fraction, so that "1,000" can only be a thousand.</summary>
    public bool Whole { get; set; }

    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        Arguments.Unwrap(inputData) is IList ? Array.ConvertAll(Arguments.ItemsOf(inputData), Read) : Read(inputData);

    private object? Read(object? argument)
    {
        if ((Arguments.Unwrap(argument) as string)?.Trim() is not { } text)
            return argument;
        if (text.Length == 0)
            return null;
        return text.Contains(',') ? WithoutCommas(text) : argument;
    }

    private string WithoutCommas(string text)
    {
        bool mayBeThousands = Thousands.IsMatch(text);
        bool mayBeFraction = !Whole && DecimalComma.IsMatch(text);
        bool cultureHasComma = CultureInfo.CurrentCulture.NumberFormat.NumberDecimalSeparator == ",";
        if (mayBeFraction && (!mayBeThousands || cultureHasComma))
            return text.Replace(',', '.');
        if (mayBeThousands && !mayBeFraction)
            return text.Replace(",", "");
        throw new ArgumentTransformationMetadataException(Whole
            ? $"'{text}' is not a whole number."
            : $"The comma in '{text}' is not clear. Write the number with a decimal point and no comma.");
    }
}
