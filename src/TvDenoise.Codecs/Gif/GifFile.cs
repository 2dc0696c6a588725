namespace TvDenoise.Codecs.Gif;

/// <summary>The blocks of a GIF file, up to its trailer.</summary>
internal sealed class GifFile
{
    public const byte Extension = 0x21;
    public const byte ImageSeparator = 0x2C;
    public const byte Trailer = 0x3B;

    /// <summary>
    /// In the flags of the screen or of a frame. The lowest three bits give the
    /// palette's size.
    /// </summary>
    public const int HasPalette = 0x80;

    public const int LargestPaletteSize = 7;

    private const int SignatureLength = 6;
    private const int Interlaced = 0x40;
    private const byte CommentLabel = 0xFE;

    /// <summary>Some writers end a block twice. A long run of zeros is a piece of the file that was lost.</summary>
    private const int MostStrayZeros = 8;

    private readonly byte[] _bytes;
    private readonly ColorMap? _globalPalette;
    private readonly List<byte> _extensions = [];
    private GifControl? _control;
    private int _position = SignatureLength;

    public GifFile(byte[] bytes)
    {
        _bytes = bytes;
        int screenWidth = Number(2);
        int screenHeight = Number(2);
        int flags = Number(1);

        // The background colour and the aspect ratio, which browsers ignore too.
        Take(2);
        _globalPalette = ReadPalette(flags);
        for (int kind = NextKind(); kind != Trailer; kind = NextKind())
            ReadBlock(kind);

        Fail.Unless(Frames.Count > 0, "it has no frame");
        Width = Math.Max(screenWidth, Frames.Max(frame => frame.Left + frame.Width));
        Height = Math.Max(screenHeight, Frames.Max(frame => frame.Top + frame.Height));
        if (Width > screenWidth || Height > screenHeight)
            Defects.Add("A frame reaches past the size that the file states, so the picture was enlarged.");
    }

    public int Width { get; }

    public int Height { get; }

    public LossList Defects { get; } = [];

    public bool HasComments { get; private set; }

    public List<GifFrame> Frames { get; } = [];

    /// <summary>The extensions after the last frame.</summary>
    public byte[] ClosingExtensions => [.. _extensions];

    /// <summary>
    /// Writes data in blocks that each start with their length, and an empty one after
    /// them.
    /// </summary>
    public static void WriteBlocks(byte[] data, Stream target)
    {
        for (int start = 0; start < data.Length; start += byte.MaxValue)
        {
            int length = Math.Min(byte.MaxValue, data.Length - start);
            target.WriteByte((byte)length);
            target.Write(data, start, length);
        }

        target.WriteByte(0);
    }

    private int NextKind()
    {
        for (int zeros = 0; zeros < MostStrayZeros && _bytes.Has([0], _position); zeros++)
        {
            Defects.Add("It has stray zeros between its blocks, which were left out.");
            _position++;
        }

        // A control block announces a frame.
        bool mayEndHere = Frames.Count > 0 && _control is null;
        if (_position < _bytes.Length || !mayEndHere)
            return Number(1);
        Defects.Add($"It has no end mark. If it had more than {Frames.Count} frame(s), the rest were cut off.");
        return Trailer;
    }

    private void ReadBlock(int kind)
    {
        Fail.Unless(kind is Extension or ImageSeparator, "it has a block of no known kind");
        if (kind == Extension)
        {
            ReadExtension();
            return;
        }

        Frames.Add(ReadFrame());
        _control = null;
        _extensions.Clear();
    }

    private void ReadExtension()
    {
        int start = _position - 1;
        int label = Number(1);
        byte[] data = ReadBlocks();
        HasComments |= label == CommentLabel;
        if (label == GifControl.Label)
            _control = GifControl.Parse(data);
        else
            _extensions.AddRange(_bytes.Slice(start, _position - start));
    }

    private GifFrame ReadFrame()
    {
        int left = Number(2);
        int top = Number(2);
        int width = Number(2);
        int height = Number(2);
        int flags = Number(1);
        return new GifFrame(left, top, width, height, _control ?? new(), [.. _extensions])
        {
            IsInterlaced = (flags & Interlaced) != 0,
            Palette = ReadPalette(flags) ?? _globalPalette ?? throw Fail.Corrupt("its palette is missing"),
            IndexBits = Number(1),
            Codes = ReadBlocks(),
        };
    }

    private ColorMap? ReadPalette(int flags)
    {
        if ((flags & HasPalette) == 0)
            return null;
        int length = 3 * (2 << (flags & LargestPaletteSize));
        return ColorMap.Read(_bytes.Slice(Take(length), length));
    }

    private byte[] ReadBlocks()
    {
        using var data = new MemoryStream();
        for (int length = Number(1); length > 0; length = Number(1))
            data.Write(_bytes, Take(length), length);
        return data.ToArray();
    }

    private int Number(int length) => _bytes.Little(Take(length), length);

    /// <returns>Where these bytes start.</returns>
    private int Take(int count)
    {
        Fail.Unless(count <= _bytes.Length - _position, Fail.EndsEarly);
        _position += count;
        return _position - count;
    }
}
