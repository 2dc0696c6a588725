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
