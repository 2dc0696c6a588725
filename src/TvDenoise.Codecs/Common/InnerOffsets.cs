namespace TvDenoise.Codecs;

/// <summary>Where some data holds offsets of 32 bits, which must follow it when it moves.</summary>
internal sealed record InnerOffsets(IReadOnlyList<int> Places, bool BigEndian)
{
    /// <returns>A copy of the data, with the distance added to each offset.</returns>
    public byte[] Shift(byte[] data, long distance)
    {
        byte[] shifted = [.. data];
        foreach (int place in Places)
        {
            long offset = data.Number(place, sizeof(uint), BigEndian) + distance;
            Bytes.Of(offset, sizeof(uint), BigEndian).CopyTo(shifted, place);
        }

        return shifted;
    }
}
