using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using static TvDenoise.Imaging.Tests.Pictures;

namespace TvDenoise.Imaging.Tests;

/// <summary>A given Beta gives the pixels that release 1.0.0 gave. Pinned.Tests.ps1 runs the same list.</summary>
public class PinnedResultTests
{
    public static IEnumerable<object[]> Cases =>
        File.ReadLines(PathOf("tests/pinned/results.csv")).Skip(1).Select(line => line.Split(','));

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_result_is_as_released(string file, string options, string hash)
    {
        TvImage result = Read(file).Denoise(Parse(options));
        float[] samples = [.. result.All().Select(sample => double.IsNaN(sample) ? -1 : (float)sample)];
        Assert.Equal(hash, Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(samples.AsSpan())), 0, 8));
    }

    private static DenoiseOptions Parse(string text)
    {
        var options = new DenoiseOptions();
        foreach (string[] pair in text.Split(' ').Select(option => option.Split('=')))
        {
            PropertyInfo property = typeof(DenoiseOptions).GetProperty(pair[0]);
            Type type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
            property.SetValue(options, ValueOf(pair[1], type));
        }

        return options;
    }

    private static object ValueOf(string text, Type type)
    {
        if (type == typeof(Mask))
            return new Mask(Read(text));
        return type.IsEnum ? Enum.Parse(type, text) : Convert.ChangeType(text, type, CultureInfo.InvariantCulture);
    }
}
