using System.IO.Compression;
using TvDenoise.Polyfills;

namespace TvDenoise.Codecs.Tests;

/// <summary>The zlib of the build for Windows PowerShell, beside the runtime's.</summary>
public class ZlibTests
{
    private static byte[] Plain
    {
        get
        {
            var bytes = new byte[100_000];
            new Random(1).NextBytes(bytes);
            return bytes;
        }
    }

    [Fact]
    public void The_runtime_reads_what_the_portable_deflater_writes()
    {
        using var packed = new MemoryStream();
        using (Stream deflater = PortableZlib.Deflater(packed))
            deflater.Write(Plain);
        Assert.Equal(Plain.Deflated()[^4..], packed.ToArray()[^4..]);
        Assert.Equal(Plain, ReadAll(new ZLibStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(50_000)]
    public void The_portable_inflater_finds_the_checksum_before_any_padding(int padding) =>
        Assert.Equal(Plain, Inflate([.. Plain.Deflated(), .. new byte[padding]]));

    [Theory]
    [InlineData(0)]
    [InlineData(5000)]
    [InlineData(-1)]
    public void The_portable_inflater_sees_a_changed_byte(int at)
    {
        byte[] packed = Plain.Deflated();
        packed[(at + packed.Length) % packed.Length]++;
        Assert.Throws<InvalidDataException>(() => Inflate(packed));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5000)]
    public void The_portable_inflater_sees_a_cut(int lost) => Assert.Throws<InvalidDataException>(() => Inflate(Plain.Deflated()[..^lost]));

    private static byte[] Inflate(byte[] packed) => ReadAll(PortableZlib.Inflater(new MemoryStream(packed)));

    private static byte[] ReadAll(Stream inflater)
    {
        using var plain = new MemoryStream();
        using (inflater)
            inflater.CopyTo(plain);
        return plain.ToArray();
    }
}
