namespace TvDenoise.Codecs.Gif;

/// <summary>What becomes of a frame's area before the next frame is drawn.</summary>
internal enum GifDisposal
{
    Keep = 1,
    Clear = 2,
    RestorePrevious = 3,
}

/// <summary>A frame's graphic control extension.</summary>
/// <param name="Delay">In hundredths of a second.</param>
internal sealed record GifControl(
    GifDisposal Disposal = GifDisposal.Keep,
    int Delay = 0,
    int? Transparent = null)
{
    public const byte Label = 0xF9;

    private const byte DataLength = 4;
    private const int DisposalShift = 2;
    private const int DisposalMask = 7;
    private const int HasTransparent = 1;

    public static GifControl Parse(byte[] data)
    {
        Fail.Unless(data.Length >= DataLength, "a frame's control block is too short");
        var disposal = (GifDisposal)((data[0] >> DisposalShift) & DisposalMask);
        int? transparent = (data[0] & HasTransparent) != 0 ? data[3] : null;
        return new GifControl(disposal, data.Little(1, 2), transparent);
    }

    public void Write(Stream target)
    {
        int flags = ((int)Disposal << DisposalShift) | (Transparent is null ? 0 : HasTransparent);
        target.Write([GifFile.Extension, Label]);
        GifFile.WriteBlocks([(byte)flags, .. Bytes.Little(Delay, 2), (byte)(Transparent ?? 0)], target);
    }
}

/// <summary>One frame, with its codes still packed.</summary>
/// <param name="Extensions">The blocks before it, such as the loop count and comments.</param>
internal sealed record GifFrame(int Left, int Top, int Width, int Height, GifControl Control, byte[] Extensions)
{
    public required ColorMap Palette { get; init; }

    public required bool IsInterlaced { get; init; }

    /// <summary>The bits of an index in <see cref="Codes"/>.</summary>
    public required int IndexBits { get; init; }

    public required byte[] Codes { get; init; }
}

/// <summary>The blocks of a GIF file, up to its trailer, which must be there.</summary>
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

    private readonly byte[] _bytes;
    private readonly ColorMap? _globalPalette;
    private readonly List<byte> _extensions = [];
    private GifControl _control = new();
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
        for (int kind = Number(1); kind != Trailer; kind = Number(1))
            ReadBlock(kind);

        Fail.Unless(Frames.Count > 0, "it has no frame");
        Width = Math.Max(screenWidth, Frames.Max(frame => frame.Left + frame.Width));
        Height = Math.Max(screenHeight, Frames.Max(frame => frame.Top + frame.Height));
        IsEnlarged = Width > screenWidth || Height > screenHeight;
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>Whether a frame reaches past the size that the file states.</summary>
    public bool IsEnlarged { get; }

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

    private void ReadBlock(int kind)
    {
        Fail.Unless(kind is Extension or ImageSeparator, "it has a block of no known kind");
        if (kind == Extension)
        {
            ReadExtension();
            return;
        }

        Frames.Add(ReadFrame());
        _control = new GifControl();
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
        return new GifFrame(left, top, width, height, _control, [.. _extensions])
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
