using TvDenoise.Codecs.Tiff;

namespace TvDenoise.Codecs.WebP;

/// <summary>The RIFF container of a still WebP, taken apart and put together again.</summary>
internal sealed class WebPFile
{
    public const int LongestSide = (1 << SideBits) - 1;

    private const int SideBits = 14;
    private const int FileHeaderLength = 12;
    private const int ChunkHeaderLength = 8;

    // A lossy frame starts with a tag of three bytes, a start code and its size. Then come the modes of its blocks.
    private const int FrameTagLength = 3;
    private const int FrameSizeAt = 6;
    private const int ModesAt = 10;
    private const int ModesLengthShift = 5;
    private const int BlockSide = 16;

    /// <summary>A key frame codes its modes with fixed probabilities, and the cheapest take over three.</summary>
    private const int LeastBitsPerBlock = 2;

    private const string Lossy = "VP8 ";
    private const string Lossless = "VP8L";
    private const string Extended = "VP8X";
    private const string Alpha = "ALPH";
    private const string Icc = "ICCP";
    private const string Exif = "EXIF";
    private const string Xmp = "XMP ";

    private readonly FileBytes _file;
    private readonly List<Chunk> _chunks;
    private readonly Chunk _picture;
    private readonly bool _hasAlpha;

    public WebPFile(FileBytes file)
    {
        _file = file;
        _chunks = ReadChunks(file);
        if (_chunks.Exists(IsAnimation))
            throw Fail.Unsupported("Animated WebP");
        _picture = _chunks.Find(chunk => chunk.Type is Lossy or Lossless)
            ?? throw Fail.Corrupt("it has no picture data");

        if (IsLossy)
        {
            byte[] head = file.Read(_picture.Start, ModesAt);
            Width = head.Little(FrameSizeAt, 2) & LongestSide;
            Height = head.Little(FrameSizeAt + 2, 2) & LongestSide;
            RequireAllModes(ModesLength(head));
            _hasAlpha = Find(Alpha) is not null;
        }
        else
        {
            // After the signature.
            int bits = file.Read(_picture.Start + 1, 4).Little(0, 4);
            Width = (bits & LongestSide) + 1;
            Height = ((bits >> SideBits) & LongestSide) + 1;
            _hasAlpha = ((bits >> (2 * SideBits)) & 1) != 0;
        }
    }

    [Flags]
    private enum Features
    {
        None = 0,
        Animation = 2,
        Xmp = 4,
        Exif = 8,
        Alpha = 16,
        Icc = 32,
    }

    public int Width { get; }

    public int Height { get; }

    public int ChannelCount => _hasAlpha ? 4 : 3;

    public bool IsLossy => _picture.Type == Lossy;

    public bool HasUnknownChunks => _chunks.Exists(
        chunk => chunk.Type is not (Lossy or Lossless or Extended or Alpha or Icc or Exif or Xmp));

    public PageMetadata ReadMetadata() => new()
    {
        Icc = Read(Icc),
        Exif = Read(Exif) is { } exif ? ExifBlock.WithoutPrefix(exif) : null,
        Xmp = Read(Xmp),
    };

    /// <summary>A file of this one's picture and that metadata.</summary>
    /// <param name="filler">To follow each stream of picture data.</param>
    public byte[] With(PageMetadata metadata, params byte[] filler)
    {
        using var body = new MemoryStream();
        body.Write("WEBP"u8);
        byte[]? alpha = IsLossy && Read(Alpha) is { } stated ? [.. stated, .. filler] : null;
        byte[] picture = [.. _file.Read(_picture.Start, _picture.Length), .. filler];
        Features features = FeaturesOf(metadata);
        if (features != Features.None || alpha is not null)
            WriteChunk(body, Extended, ExtendedHeader(features));
        WriteChunk(body, Icc, metadata.Icc);
        WriteChunk(body, Alpha, alpha);
        WriteChunk(body, _picture.Type, IsLossy ? WithLongerModes(picture, filler) : picture);
        WriteChunk(body, Exif, metadata.Exif);
        WriteChunk(body, Xmp, metadata.Xmp);

        using var whole = new MemoryStream();
        WriteChunk(whole, "RIFF", body.ToArray());
        return whole.ToArray();
    }

    private static List<Chunk> ReadChunks(FileBytes file)
    {
        long end = ChunkAt(file, 0).End;
        var chunks = new List<Chunk>();
        for (long at = FileHeaderLength; at + ChunkHeaderLength <= end; at += at % 2)
        {
            chunks.Add(ChunkAt(file, at));
            at = chunks[^1].End;
        }

        return chunks;
    }

    private static Chunk ChunkAt(FileBytes file, long at)
    {
        byte[] head = file.Read(at, ChunkHeaderLength);
        var chunk = new Chunk(head.Text(0, 4), at + ChunkHeaderLength, head.Number(4, 4, bigEndian: false));
        file.Require(chunk.Start, chunk.Length);
        return chunk;
    }

    private static void WriteChunk(Stream target, string type, byte[]? data)
    {
        if (data is null)
            return;
        target.Write([.. Bytes.Ascii(type), .. Bytes.Little(data.Length, 4)]);
        target.Write(data, 0, data.Length);
        if (data.Length % 2 == 1)
            target.WriteByte(0);
    }

    private static Features FeaturesOf(PageMetadata metadata)
    {
        Features icc = metadata.Icc is null ? Features.None : Features.Icc;
        Features exif = metadata.Exif is null ? Features.None : Features.Exif;
        Features xmp = metadata.Xmp is null ? Features.None : Features.Xmp;
        return icc | exif | xmp;
    }

    private static int ModesLength(byte[] frame) => frame.Little(0, FrameTagLength) >> ModesLengthShift;

    private static byte[] WithLongerModes(byte[] frame, byte[] filler)
    {
        int end = ModesAt + ModesLength(frame);
        int tag = frame.Little(0, FrameTagLength) + (filler.Length << ModesLengthShift);
        if (tag >= 1 << (8 * FrameTagLength))
            return frame;
        Bytes.Little(tag, FrameTagLength).CopyTo(frame, 0);
        return [.. frame.AsSpan(0, end), .. filler, .. frame.AsSpan(end)];
    }

    private void RequireAllModes(int length)
    {
        long blocks = (long)(Width / BlockSide) * (Height / BlockSide);
        bool couldHoldAll = 8L * length >= LeastBitsPerBlock * blocks;
        Fail.Unless(couldHoldAll && ModesAt + length <= _picture.Length, Fail.EndsEarly);
    }

    private byte[] ExtendedHeader(Features features)
    {
        if (_hasAlpha)
            features |= Features.Alpha;
        byte[] lastPixel = [.. Bytes.Little(Width - 1, 3), .. Bytes.Little(Height - 1, 3)];
        return [.. Bytes.Little((int)features, 4), .. lastPixel];
    }

    private bool IsAnimation(Chunk chunk) => chunk.Type == Extended
        ? ((Features)_file.Read(chunk.Start, 1)[0]).HasFlag(Features.Animation)
        : chunk.Type is "ANIM" or "ANMF";

    private Chunk? Find(string type) => _chunks.Find(chunk => chunk.Type == type);

    private byte[]? Read(string type) => Find(type) is { } chunk ? _file.Read(chunk.Start, chunk.Length) : null;

    private sealed record Chunk(string Type, long Start, long Length)
    {
        public long End => Start + Length;
    }
}
