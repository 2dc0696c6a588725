namespace TvDenoise.Imaging;

/// <summary>A picture in memory. It never changes: every operation returns a new one.</summary>
public sealed class TvImage
{
    internal TvImage(string name, string? sourcePath, IReadOnlyList<Page> pages)
    {
        (Name, SourcePath, Pages) = (name, sourcePath, pages);
    }

    /// <summary>The name that the picture is saved under in a folder.</summary>
    public string Name { get; }

    public string? SourcePath { get; }

    public int Width => Pages[0].Width;

    public int Height => Pages[0].Height;

    /// <summary>1 for grey and 3 for colour, and one more with alpha.</summary>
    public int Channels => Pages[0].ChannelCount;

    public int BitDepth => Pages[0].Type.BitDepth;

    public int PageCount => Pages.Count;

    /// <summary>How the picture was denoised, if it was.</summary>
    public DenoiseReport? Report { get; internal init; }

    internal IReadOnlyList<Page> Pages { get; }

    /// <summary>The picture that this one was denoised from, and the options that pin the energy.</summary>
    internal (TvImage Noisy, DenoiseOptions Options)? Origin { get; init; }

    /// <summary>What the codec keeps of the file as a whole, such as its format. Only the codecs look inside.</summary>
    internal object? Metadata { get; init; }

    /// <summary>The file that the picture came from, as it was when it was read.</summary>
    internal SourceFile? Source { get; init; }

    /// <summary>How the pages form stacks, when the file says so.</summary>
    internal StackLayout? Stack { get; init; }

    /// <summary>Makes a picture of one page from whole numbers: each channel in turn, in row-major order.</summary>
    public static TvImage FromSamples(string name, int width, int height, int bitDepth, int[] samples)
    {
        if (string.IsNullOrEmpty(name) || Path.GetFileName(name) != name || name is "." or "..")
            throw new ArgumentException("The name must be a file name without a folder.", nameof(name));
        if (bitDepth is < 1 or > 16)
            throw new ArgumentOutOfRangeException(nameof(bitDepth), bitDepth, "The bit depth runs from 1 to 16.");
        long pixels = (long)width * height;
        if (samples is null || width < 1 || height < 1 || samples.Length % pixels != 0 || samples.Length / pixels is < 1 or > 4)
            throw new ArgumentException($"There must be 1, 2, 3 or 4 samples for each of {width} x {height} pixels.", nameof(samples));
        var type = SampleType.Unsigned(bitDepth);
        if (Array.Exists(samples, sample => sample < 0 || sample > type.MaxLevel))
            throw new ArgumentException($"Every sample must lie between 0 and {type.MaxLevel}.", nameof(samples));

        Channel[] channels = [.. Enumerable.Range(0, (int)(samples.Length / pixels))
            .Select(channel => new Channel([.. samples.Skip(channel * (int)pixels).Take((int)pixels).Select(sample => (ushort)sample)]))];
        return new TvImage(name, null, [Page.Of(width, height, type, channels)]);
    }

    /// <summary>A sample as the file has it. Channels, pages and coordinates count from 0, and alpha is the last channel.</summary>
    public double GetSample(int x, int y, int channel = 0, int page = 0)
    {
        Page sheet = PageWith(channel, page);
        if (x < 0 || x >= sheet.Width || y < 0 || y >= sheet.Height)
            throw new ArgumentOutOfRangeException(x < 0 || x >= sheet.Width ? nameof(x) : nameof(y), $"({x}, {y}) lies outside the {sheet.Width} x {sheet.Height} pixels of {Name}.");
        int pixel = (y * sheet.Width) + x;
        return sheet[channel].Floats?[pixel] ?? (sheet[channel].Levels[pixel] + sheet.Type.Origin);
    }

    /// <summary>A copy of one channel of one page, in row-major order.</summary>
    public double[] GetSamples(int channel = 0, int page = 0)
    {
        Page sheet = PageWith(channel, page);
        return sheet[channel].Floats?.ToArray() ?? Array.ConvertAll(sheet[channel].Levels, level => (double)level + sheet.Type.Origin);
    }

    public override string ToString() => Name;

    /// <summary>A picture fresh from a decoder, whose float pages still need their common range.</summary>
    internal static TvImage Decoded(string path, IReadOnlyList<Page> pages, object? metadata, StackLayout? stack = null)
    {
        FloatRange range = FloatRange.Of(pages.SelectMany(page => page.Colors));
        return new(Path.GetFileName(path), path, [.. pages.Select(page => page with { Range = range })]) { Metadata = metadata, Stack = stack };
    }

    /// <summary>The same file with other samples.</summary>
    internal TvImage With(IReadOnlyList<Page> pages) => new(Name, SourcePath, pages) { Source = Source, Metadata = Metadata, Stack = Stack };

    /// <summary>Remembers this picture, but not what this one may have come from.</summary>
    internal TvImage Denoised(IReadOnlyList<Page> pages, DenoiseOptions options, DenoiseReport report) =>
        new(Name, SourcePath, pages) { Source = Source, Metadata = Metadata, Stack = Stack, Report = report, Origin = (With(Pages), options) };

    /// <summary>A picture about this one, such as its level lines. It is no version of the file, so it keeps none of its metadata.</summary>
    internal TvImage Derived(string suffix, IReadOnlyList<Page> pages) =>
        new($"{Path.GetFileNameWithoutExtension(Name)}-{suffix}{(pages.Count == 1 ? ".png" : ".tif")}", SourcePath, pages);

    /// <param name="role">What the other picture is to this one, such as "reference".</param>
    internal void RequireSizeOf(TvImage other, string role)
    {
        if (other.PageCount != PageCount)
            throw new TvException(TvErrorId.SizeMismatch, $"It has {PageCount} page(s), but the {role} {other.Name} has {other.PageCount}.");
        for (int index = 0; index < PageCount; index++)
            RequireSizeOf(index, other.Pages[index], $"{role} {other.Name}");
    }

    internal void RequireSizeOf(int index, Page other, string role)
    {
        Page page = Pages[index];
        if (page.Width != other.Width || page.Height != other.Height)
            throw new TvException(TvErrorId.SizeMismatch, $"{(PageCount == 1 ? "It" : $"Page {index + 1}")} is {page.Width} x {page.Height}, but the {role} is {other.Width} x {other.Height}.");
    }

    private Page PageWith(int channel, int page)
    {
        if (page < 0 || page >= PageCount)
            throw new ArgumentOutOfRangeException(nameof(page), page, $"{Name} has pages 0 to {PageCount - 1}.");
        return channel >= 0 && channel < Pages[page].ChannelCount
            ? Pages[page]
            : throw new ArgumentOutOfRangeException(nameof(channel), channel, $"{Name} has channels 0 to {Pages[page].ChannelCount - 1}.");
    }
}
