using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs;

/// <summary>One chunk of a PNG file.</summary>
internal sealed record PngChunk(string Type, byte[] Data)
{
    private static readonly uint[] CrcTable = MakeCrcTable();

    public static ReadOnlySpan<byte> Signature => [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>Every chunk before IEND, which must be there, each with its checksum verified.</summary>
    public static List<PngChunk> ReadAll(FileBytes file, CancellationToken token)
    {
        var chunks = new List<PngChunk>();
        for (long at = Signature.Length; ; at += 12 + chunks[^1].Data.Length)
        {
            token.ThrowIfCancellationRequested();
            byte[] head = file.Read(at, 8), data = file.Read(at + 8, head.Big(0, 4));
            Fail.Unless(file.Read(at + 8 + data.Length, 4).Big(0, 4) == Crc(head.AsSpan(4), data), "a chunk fails its checksum");
            if (head.Has("IEND"u8, 4))
                return chunks;
            chunks.Add(new PngChunk(head.Text(4, 4), data));
        }
    }

    public static void Write(Stream target, string type, ReadOnlySpan<byte> data)
    {
        byte[] name = Bytes.Ascii(type);
        target.Write(Bytes.Big(data.Length, 4));
        target.Write(name);
        target.Write(data);
        target.Write(Bytes.Big(Crc(name, data), 4));
    }

    private static int Crc(ReadOnlySpan<byte> type, ReadOnlySpan<byte> data) => (int)~Extend(Extend(uint.MaxValue, type), data);

    [MethodImpl(Jit.Hot)]
    private static uint Extend(uint crc, ReadOnlySpan<byte> bytes)
    {
        uint[] table = CrcTable;
        foreach (byte next in bytes)
            crc = table[(byte)(crc ^ next)] ^ (crc >> 8);
        return crc;
    }

    private static uint[] MakeCrcTable()
    {
        var table = new uint[256];
        for (uint index = 0; index < table.Length; index++)
        {
            table[index] = index;
            for (int bit = 0; bit < 8; bit++)
                table[index] = (table[index] >> 1) ^ ((table[index] & 1) * 0xEDB88320);
        }

        return table;
    }
}
