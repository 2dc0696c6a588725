using System.Globalization;

namespace TvDenoise.Imaging;

/// <summary>A report of which only the properties are left, as after remoting or in a CSV.</summary>
public sealed class StoredReport
{
    private readonly Func<string, string?> _property;

    private StoredReport(Func<string, string?> property) => _property = property;

    /// <summary>Makes it a report again. The figures of single pages are lost, and their list is empty.</summary>
    /// <param name="property">Gives a property's text by its name, or null when it is missing or empty.</param>
    /// <returns>Null unless the properties are those of a whole report.</returns>
    public static IImageReport? Restore(Func<string, string?> property)
    {
        var stored = new StoredReport(property);
        try
        {
            return stored.Has(nameof(SegmentationReport.InkShare))
                ? new SegmentationReport(stored)
                : new DenoiseReport(stored);
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            return null;
        }
    }

    internal bool Has(string name) => Text(name) is not null;

    internal string? Text(string name) => _property(name);

    internal T? Optional<T>(string name)
        where T : struct => Has(name) ? Required<T>(name) : null;

    internal T Required<T>(string name)
        where T : struct
    {
        // A CSV has the decimal mark of its culture, and no marks for thousands.
        string text = Text(name)?.Replace(',', '.') ?? throw new FormatException();
        if (typeof(T).IsEnum)
            return Enum.TryParse(text, out T member) ? member : throw new FormatException();
        return (T)(typeof(T) == typeof(TimeSpan)
            ? TimeSpan.Parse(text, CultureInfo.InvariantCulture)
            : Convert.ChangeType(text, typeof(T), CultureInfo.InvariantCulture));
    }
}
