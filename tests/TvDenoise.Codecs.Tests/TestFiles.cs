using TvDenoise.Imaging;
using TvDenoise.Solver;

namespace TvDenoise.Codecs.Tests;

/// <summary>The files of tests/files, and reading and writing in memory.</summary>
internal static class TestFiles
{
    public static readonly Workers Workers = new(2);

    public static IEnumerable<string> Names => Directory.GetFiles(Folder).Select(Path.GetFileName).Order();

    private static string Folder => Path.Combine(AppContext.BaseDirectory, "files");

    public static byte[] BytesOf(string name) => File.ReadAllBytes(Path.Combine(Folder, name));

    public static TvImage Read(string name, byte[] bytes = null, long? maxPixels = 1_000_000)
    {
        using var reader = FileDecoder.Open(name, new MemoryStream(bytes ?? BytesOf(name)), maxPixels);
        FilePages pages = reader.OpenPages(Workers);
        Page[] all = [.. Enumerable.Range(0, pages.Count).Select(number => pages.Read(number, Workers))];
        return new TvImage(name, name, all) { Metadata = pages.Source, Stack = pages.Stack };
    }

    public static byte[] Write(
        TvImage image,
        string extension = null,
        List<string> warnings = null,
        int? quality = null)
    {
        using var file = new MemoryStream();
        Codec codec = extension is null ? SourceFormat.Of(image).Codec : Formats.ByExtension(extension);
        var context = new WriteContext(quality, warning => warnings?.Add(warning), Workers)
        {
            IsFormatNamed = extension is not null,
        };
        FileEncoder.WriteWhole(image, codec, file, context);
        return file.ToArray();
    }

    public static TvImage Through(TvImage image, string extension, List<string> warnings = null) =>
        Read("copy" + extension, Write(image, extension, warnings));

    /// <summary>The formula of make.py.</summary>
    public static IEnumerable<double> Expected(int bits, int channel, int page)
    {
        int step = bits switch { 16 => 257, 12 => 17, _ => 1 };
        return
            from y in Enumerable.Range(0, 11)
            from x in Enumerable.Range(0, 19)
            select (double)(((7 * x) + (13 * y) + (50 * channel) + (31 * page)) * step % (1 << bits));
    }

    public static double[] AllSamples(this TvImage image) =>
    [
        .. from page in Enumerable.Range(0, image.PageCount)
           from channel in Enumerable.Range(0, image.Pages[page].ChannelCount)
           from sample in image.GetSamples(channel, page)
           select sample,
    ];

    public static bool Holds(this byte[] file, string text) => file.AsSpan().IndexOf(Bytes.Ascii(text)) >= 0;
}
