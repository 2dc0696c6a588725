using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs.Gif;

/// <summary>
/// GIF's LZW. After the indices come a clear code, an end code, and a code for each
/// string seen.
/// </summary>
internal static class GifLzw
{
    public const byte WrittenIndexBits = 8;

    private const int WidestCode = 12;
    private const int MostCodes = 1 << WidestCode;
    private const string BreaksOff = "a frame's picture data breaks off";

    /// <summary>The first row and the step between rows, for each pass of an interlaced frame.</summary>
    private static readonly (int First, int Step)[] Passes = [(0, 8), (4, 8), (2, 4), (1, 2)];

    /// <summary>No string is longer than the table, and a long one needs a code of more than a byte.</summary>
    public static void RequireEnoughCodes(GifFrame frame) =>
        Fail.Unless((long)frame.Width * frame.Height <= (long)frame.Codes.Length * MostCodes, BreaksOff);

    /// <summary>A frame's indices, row by row from the top.</summary>
    public static byte[] Unpack(GifFrame frame, CancellationToken token)
    {
        Fail.Unless(frame.IndexBits is >= 1 and < WidestCode, "a frame has an invalid code size");
        var indices = new byte[(long)frame.Width * frame.Height];
        Unpack(frame.Codes, frame.IndexBits, indices, token);
        return frame.IsInterlaced ? Deinterlaced(indices, frame.Width, frame.Height) : indices;
    }

    [MethodImpl(Jit.Hot)]
    public static byte[] Pack(byte[] indices, CancellationToken token)
    {
        const int Clear = 1 << WrittenIndexBits;
        const int End = Clear + 1;
        var packed = new List<byte>();

        // By a string's code and a further index, the code of the longer string.
        var longerCodes = new Dictionary<int, int>();
        int width = WrittenIndexBits + 1;
        int pending = 0;
        int pendingBits = 0;

        Emit(Clear);
        int prefix = indices[0];
        foreach (byte index in indices.AsSpan(1))
        {
            int key = (prefix << WrittenIndexBits) | index;
            if (longerCodes.TryGetValue(key, out int longer))
            {
                prefix = longer;
                continue;
            }

            Emit(prefix);
            longerCodes.Add(key, NextCode());
            prefix = index;
            if (NextCode() < MostCodes)
                continue;

            token.ThrowIfCancellationRequested();
            Emit(Clear);
            longerCodes.Clear();
            width = WrittenIndexBits + 1;
        }

        Emit(prefix);
        Emit(End);
        packed.Add((byte)pending);
        return [.. packed];

        int NextCode() => End + 1 + longerCodes.Count;

        void Emit(int code)
        {
            pending |= code << pendingBits;
            for (pendingBits += width; pendingBits >= 8; pendingBits -= 8)
            {
                packed.Add((byte)pending);
                pending >>= 8;
            }

            if (NextCode() >= 1 << width)
                width++;
        }
    }

    /// <summary>
    /// Each string is an earlier one and the index after it, so it can be copied from
    /// the output.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void Unpack(byte[] codes, int indexBits, byte[] indices, CancellationToken token)
    {
        int clear = 1 << indexBits;
        int end = clear + 1;
        var strings = new (int Start, int Length)[Math.Min(MostCodes, end + 1L + indices.Length)];
        int lastCode = end;
        int width = indexBits + 1;
        long bit = 0;
        for (int filled = 0; filled < indices.Length;)
        {
            int code = CodeAt(codes, bit, width);
            bit += width;
            Fail.Unless(code != end && code <= lastCode, BreaksOff);
            if (code == clear)
            {
                token.ThrowIfCancellationRequested();
                lastCode = end;
                width = indexBits + 1;
                continue;
            }

            int start = filled;
            if (code < clear)
            {
                indices[filled++] = (byte)code;
            }
            else
            {
                // One by one, since the newest string ends in its own first index.
                var (from, length) = strings[code];
                for (int stop = filled + Math.Min(length, indices.Length - filled); filled < stop;)
                    indices[filled++] = indices[from++];
            }

            if (lastCode + 1 == MostCodes)
                continue;
            strings[++lastCode] = (start, filled - start + 1);
            if (lastCode >= 1 << width)
                width++;
        }
    }

    [MethodImpl(Jit.Inline)]
    private static int CodeAt(byte[] codes, long bit, int width)
    {
        Fail.Unless(bit + width <= 8L * codes.Length, BreaksOff);
        int skipped = (int)(bit & 7);
        int window = codes.Little(bit >> 3, (skipped + width + 7) >> 3);
        return (window >> skipped) & ((1 << width) - 1);
    }

    private static byte[] Deinterlaced(byte[] indices, int width, int height)
    {
        var ordered = new byte[indices.Length];
        int from = 0;
        foreach (var (first, step) in Passes)
        {
            for (int y = first; y < height; y += step, from += width)
                Buffer.BlockCopy(indices, from, ordered, y * width, width);
        }

        return ordered;
    }
}
