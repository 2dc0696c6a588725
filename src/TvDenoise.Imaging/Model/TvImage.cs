namespace TvDenoise.Imaging;

/// <summary>A picture in memory. It never changes: every operation returns a new one.</summary>
public sealed class TvImage : IPageSource
{
    private const int MostChannels = 4;
    private const int GreatestBitDepth = 16;

    internal TvImage(ImageHeader header, IReadOnlyList<Page> pages)
    {
        Header = header;
        Pages = pages;
    }

    internal TvImage(string name, string? sourcePath, IReadOnlyList<Page> pages)
        : this(new ImageHeader(name, sourcePath), pages)
    {
    }

    /// <inheritdoc/>
    public string Name => Header.Name;

    /// <inheritdoc/>
    public string? SourcePath => Header.SourcePath;

    /// <summary>Of the first page.</summary>
    public int Width => Pages[0].Width;

    /// <summary>Of the first page.</summary>
    public int Height => Pages[0].Height;

    /// <summary>1 for grey and 3 for colour, and one more with alpha.</summary>
    public int Channels => Pages[0].ChannelCount;

    /// <summary>The bits of a sample.</summary>
    public int BitDepth => Pages[0].Type.BitDepth;

    /// <summary>The pages or frames.</summary>
    public int PageCount => Pages.Count;

    /// <summary>How the picture was denoised, if it was.</summary>
    public DenoiseReport? Report { get; internal init; }

    long IPageSource.PixelCount => Pages.Sum(page => (long)page.PixelCount);

    ImageSize IPageSource.Size => ImageSize.Of(this);

    bool IPageSource.IsPageWise => true;

    SourceFile? IPageSource.Source => Source;

    internal ImageHeader Header { get; private init; }

    internal IReadOnlyList<Page> Pages { get; }

    internal PageSet PageSet =>
        new(Header, [.. Pages.Select(page => page.Info)], (number, _) => Pages[number]);

    internal Origin? Origin { get; init; }

    internal object? Metadata
    {
        get => Header.Metadata;
        init => Header = Header with { Metadata = value };
    }

    internal SourceFile? Source
    {
        get => Header.Source;
        init => Header = Header with { Source = value };
    }

    internal StackLayout? Stack
    {
        get => Header.Stack;
        init => Header = Header with { Stack = value };
    }

    /// <summary>Makes a picture of one page from whole numbers: each channel in turn, row by row.</summary>
    public static TvImage FromSamples(string name, int width, int height, int bitDepth, int[] samples)
    {
        if (string.IsNullOrEmpty(name) || Path.GetFileName(name) != name || name is "." or "..")
            throw new ArgumentException("The name must be a file name without a folder.", nameof(name));
        if (bitDepth is < 1 or > GreatestBitDepth)
            throw OutOfRange(nameof(bitDepth), bitDepth, "The bit depth runs from 1 to 16.");
        if (samples is null || !FillWholeChannels(samples.Length, width, height))
        {
            throw new ArgumentException(
                $"There must be 1, 2, 3 or 4 samples for each of {width} x {height} pixels.",
                nameof(samples));
        }

        var type = SampleType.Unsigned(bitDepth);
        if (Array.Exists(samples, sample => sample < 0 || sample > type.MaxLevel))
        {
            throw new ArgumentException(
                $"Every sample must lie between 0 and {type.MaxLevel}.", nameof(samples));
        }

        ushort[] levels = Array.ConvertAll(samples, sample => (ushort)sample);
        int pixels = width * height;
        var channels = new Channel[samples.Length / pixels];
        for (int channel = 0; channel < channels.Length; channel++)
            channels[channel] = new Channel(levels.AsSpan(channel * pixels, pixels).ToArray());
        return new TvImage(name, null, [Page.Of(width, height, type, channels)]);
    }

    /// <summary>A sample as the file has it. All numbers count from 0, and alpha is the last channel.</summary>
    public double GetSample(int x, int y, int channel = 0, int page = 0)
    {
        Page found = PageWith(channel, page);
        bool isColumn = x >= 0 && x < found.Width;
        bool isRow = y >= 0 && y < found.Height;
        if (!isColumn || !isRow)
        {
            throw new ArgumentOutOfRangeException(
                isColumn ? nameof(y) : nameof(x),
                $"({x}, {y}) lies outside the {found.Width} x {found.Height} pixels of {Name}.");
        }

        int pixel = (y * found.Width) + x;
        Channel samples = found[channel];
        return samples.Floats?[pixel] ?? (samples.Levels[pixel] + found.Type.Origin);
    }

    /// <summary>A copy of one channel of one page, in row-major order.</summary>
    public double[] GetSamples(int channel = 0, int page = 0)
    {
        Page found = PageWith(channel, page);
        Channel samples = found[channel];
        return samples.Floats?.ToArray()
            ?? Array.ConvertAll(samples.Levels, level => (double)level + found.Type.Origin);
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <summary>It is in memory already.</summary>
    void IPageSource.RequireRoomFor(ImageSize held)
    {
    }

    PageSet IPageSource.Open(Workers workers) => PageSet;

    IPageSource IPageSource.Reopen() => this;

    /// <summary>The same file with other samples.</summary>
    internal TvImage With(IReadOnlyList<Page> pages) => Header.With(pages);

    private static bool FillWholeChannels(int samples, int width, int height)
    {
        long pixels = (long)width * height;
        return width > 0 && height > 0
            && samples % pixels == 0
            && samples / pixels is >= 1 and <= MostChannels;
    }

    private static ArgumentOutOfRangeException OutOfRange(string name, int value, string range) =>
        new(name, value, range);

    private Page PageWith(int channel, int page)
    {
        if (page < 0 || page >= PageCount)
            throw OutOfRange(nameof(page), page, $"{Name} has pages 0 to {PageCount - 1}.");
        int channels = Pages[page].ChannelCount;
        if (channel < 0 || channel >= channels)
            throw OutOfRange(nameof(channel), channel, $"{Name} has channels 0 to {channels - 1}.");
        return Pages[page];
    }
}
