namespace TvDenoise.Codecs.Png;

/// <summary>
/// The chunks of a PNG file up to IEND, which must be there, each with its checksum
/// verified.
/// </summary>
internal sealed class PngFile
{
    private const int TypeLength = 4;

    private readonly byte[] _bytes;
    private int _packedLength;

    /// <param name="bytes">Taken over: the picture data is moved together at its start.</param>
    public PngFile(byte[] bytes, List<string> losses, CancellationToken token)
    {
        _bytes = bytes;
        bool hasDamagedChunk = false;
        for (int at = PngChunk.Signature.Length; ;)
        {
            token.ThrowIfCancellationRequested();
            var (type, start, length) = HeadAt(at);
            at = start + length + PngChunk.ChecksumLength;
            if (!IsSound(start, length))
            {
                Fail.Unless(new PngChunk(type, []).IsAncillary, "a chunk fails its checksum");
                hasDamagedChunk = true;
            }
            else if (type == "IEND")
            {
                break;
            }
            else
            {
                Take(type, start, length);
            }
        }

        if (hasDamagedChunk)
            losses.Add("A chunk of metadata fails its checksum, and was left out.");
    }

    /// <summary>All but the picture data.</summary>
    public List<PngChunk> Chunks { get; } = [];

    public byte[]? Find(string type) => Chunks.Find(chunk => chunk.Type == type)?.Data;

    /// <summary>The IDAT chunks as one zlib stream.</summary>
    public MemoryStream OpenPictureData() => new(_bytes, 0, _packedLength);

    private (string Type, int Start, int Length) HeadAt(int at)
    {
        int start = at + PngChunk.HeadLength;
        int room = _bytes.Length - start - PngChunk.ChecksumLength;
        Fail.Unless(room >= 0, Fail.EndsEarly);
        int length = _bytes.Big(at, 4);
        Fail.Unless(length >= 0 && length <= room, Fail.EndsEarly);
        return (_bytes.Text(start - TypeLength, TypeLength), start, length);
    }

    /// <summary>The checksum covers the type too.</summary>
    private bool IsSound(int start, int length)
    {
        uint stated = (uint)_bytes.Big(start + length, PngChunk.ChecksumLength);
        return Crc32.Of(_bytes.AsSpan(start - TypeLength, TypeLength + length)) == stated;
    }

    private void Take(string type, int start, int length)
    {
        if (type == "IDAT")
        {
            Buffer.BlockCopy(_bytes, start, _bytes, _packedLength, length);
            _packedLength += length;
            return;
        }

        var chunk = new PngChunk(type, _bytes.Slice(start, length));
        if (!chunk.IsAncillary && type is not ("IHDR" or "PLTE"))
            throw Fail.Unsupported($"PNG with a {type} chunk");

        // Even a lone frame is a second picture, if it has data of its own beside the fallback's.
        bool hasFrames = type == "acTL" && length >= 4 && chunk.Data.Big(0, 4) > 1;
        if (hasFrames || (type == "fdAT" && Find("acTL") is not null))
            throw Fail.Unsupported("Animated PNG");
        Chunks.Add(chunk);
    }
}
