using System.Reflection;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tests;

public class ReadFaultsTests
{
    private static readonly Dictionary<string, Func<object>> LoaderFailures = new()
    {
        ["missing assembly"] = () => Assembly.Load("Absent, Version=1.0.0.0, Culture=neutral, PublicKeyToken=null"),
        ["damaged assembly"] = () => Assembly.Load(new byte[64]),
        ["other version"] = () => throw new FileLoadException("The manifest does not match."),
        ["other span"] = () => throw new MissingMethodException("Image", "GetRow"),
        ["missing type"] = () => throw new TypeInitializationException("Decoder", new TypeLoadException()),
    };

    public static TheoryData<string> Kinds => [.. LoaderFailures.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_library_that_cannot_be_loaded_is_not_blamed_on_the_file(string kind)
    {
        Exception failure = Record.Exception(LoaderFailures[kind]);
        foreach (Exception thrown in new[] { failure, Fail.Corrupt("it cannot be decoded", failure) })
        {
            TvException error = Assert.Throws<TvException>(() => ReadFaults.Guard<int>(() => throw thrown));
            Assert.Equal(TvErrorId.InternalError, error.Id);
            Assert.Contains("could not be loaded", error.Message);
        }
    }
}
