namespace TvDenoise.Codecs;

/// <summary>Writes 8-bit indices as GIF's LZW codes, in blocks.</summary>
internal static class GifLzw
{
    private const int Clear = 256, End = 257, LastCode = 4095;

    public static void Write(byte[] indices, Stream target, CancellationToken token)
    {
        var packed = new List<byte>();
        var codes = new Dictionary<int, int>();
        int width = 9, pending = 0, pendingBits = 0, prefix = indices[0];
        Emit(Clear);
        foreach (byte index in indices.AsSpan(1))
        {
            if (codes.TryGetValue((prefix << 8) | index, out int longer))
            {
                prefix = longer;
                continue;
            }

            Emit(prefix);
            codes[(prefix << 8) | index] = End + 1 + codes.Count;
            prefix = index;
            if (End + codes.Count < LastCode)
                continue;
            token.ThrowIfCancellationRequested();
            Emit(Clear);
            codes.Clear();
            width = 9;
        }

        Emit(prefix);
        Emit(End);
        packed.Add((byte)pending);
        target.WriteByte(8);
        for (int start = 0; start < packed.Count; start += 255)
            target.Write([(byte)Math.Min(255, packed.Count - start), .. packed.GetRange(start, Math.Min(255, packed.Count - start))]);
        target.WriteByte(0);

        void Emit(int code)
        {
            for (pending |= code << pendingBits, pendingBits += width; pendingBits >= 8; pending >>= 8, pendingBits -= 8)
                packed.Add((byte)pending);
            if (End + 1 + codes.Count >= 1 << width)
                width++;
        }
    }
}
