#if NET
using System.IO.Compression;
#endif

namespace TvDenoise.Polyfills;

/// <summary>The zlib wrapper around deflate, which netstandard2.0 lacks.</summary>
/// <remarks>
/// An inflater verifies the checksum when it is read to its end, and throws InvalidDataException.
/// A deflater leaves its target open. Pack makes one stream of several pieces, and hands it out in parts.
/// </remarks>
internal static class Zlib
{
#if NET
    private const int HeaderLength = 2;

    /// <summary>It packs denoised pictures nearly as well as the default, several times faster.</summary>
    private const int Level = 3;

    /// <summary>Enough to keep the threads busy, without holding a whole picture.</summary>
    private const int PiecesPerThread = 8;

    /// <summary>From .NET 9 on, Fastest packs far worse, and this type gives a level by number.</summary>
    private static readonly Type? OptionsType =
        typeof(ZLibStream).Assembly.GetType("System.IO.Compression.ZLibCompressionOptions");

    public static Stream Inflater(Stream packed) => new ZLibStream(packed, CompressionMode.Decompress);

    public static Stream Deflater(Stream target)
    {
        const bool LeaveOpen = true;
        if (OptionsType is null)
            return new ZLibStream(target, CompressionLevel.Fastest, LeaveOpen);
        object options = Activator.CreateInstance(OptionsType)!;
        OptionsType.GetProperty("CompressionLevel")!.SetValue(options, Level);
        return (Stream)Activator.CreateInstance(typeof(ZLibStream), target, options, LeaveOpen)!;
    }

    /// <summary>The pieces are packed apart, on any threads, and always to the same bytes.</summary>
    public static void Pack(int pieces, Func<int, byte[]> pieceOf, Action<byte[]> emit, Workers workers)
    {
        Adler32 sum = Adler32.Empty;
        int batchLength = PiecesPerThread * workers.Count;
        for (int first = 0; first < pieces; first += batchLength)
        {
            var batch = new PackedPiece[Math.Min(batchLength, pieces - first)];
            workers.For(batch.Length, index =>
            {
                int number = first + index;
                batch[index] = PackPiece(pieceOf(number), isFirst: number == 0, isLast: number == pieces - 1);
            });

            foreach (PackedPiece piece in batch)
            {
                sum = sum.Append(piece.Sum, piece.PlainLength);
                if (piece.IsLast)
                    sum.ToBytes().CopyTo(piece.Bytes, piece.Bytes.Length - Adler32.Length);
                emit(piece.Bytes);
            }
        }
    }

    /// <summary>
    /// A flush ends on a whole byte and leaves the stream open, so another's blocks can
    /// follow.
    /// </summary>
    private static PackedPiece PackPiece(byte[] plain, bool isFirst, bool isLast)
    {
        using var packed = new MemoryStream(plain.Length / 8);
        int flushedLength;
        using (Stream deflater = Deflater(packed))
        {
            deflater.Write(plain);
            if (!isLast)
                deflater.Flush();
            flushedLength = (int)packed.Length;
        }

        ReadOnlySpan<byte> whole = packed.GetBuffer().AsSpan(0, (int)packed.Length);
        int start = isFirst ? 0 : HeaderLength;
        int end = isLast ? whole.Length : flushedLength;
        var sum = Adler32.Parse(whole[^Adler32.Length..]);
        return new PackedPiece(whole[start..end].ToArray(), sum, plain.Length, isLast);
    }

    private sealed record PackedPiece(byte[] Bytes, Adler32 Sum, int PlainLength, bool IsLast);
#else
    public static Stream Inflater(Stream packed) => PortableZlib.Inflater(packed);

    public static Stream Deflater(Stream target) => PortableZlib.Deflater(target);

    /// <summary>
    /// On one thread: the .NET Framework's deflater cannot flush, so its streams cannot
    /// be joined.
    /// </summary>
    public static void Pack(int pieces, Func<int, byte[]> pieceOf, Action<byte[]> emit, Workers workers)
    {
        using var packed = new MemoryStream();
        using (Stream deflater = Deflater(packed))
        {
            for (int number = 0; number < pieces; number++)
            {
                workers.Token.ThrowIfCancellationRequested();
                if (number > 0)
                    Drain();
                byte[] plain = pieceOf(number);
                deflater.Write(plain, 0, plain.Length);
            }
        }

        Drain();

        void Drain()
        {
            emit(packed.ToArray());
            packed.SetLength(0);
        }
    }
#endif
}
