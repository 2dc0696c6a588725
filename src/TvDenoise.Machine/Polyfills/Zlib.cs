using System.IO.Compression;

namespace TvDenoise.Polyfills;

/// <summary>The zlib wrapper around deflate, which netstandard2.0 lacks.</summary>
internal static class Zlib
{
#if NET
    public static Stream Inflater(Stream packed) => new ZLibStream(packed, CompressionMode.Decompress);

    /// <summary>Leaves the target open.</summary>
    /// <remarks>
    /// A low level packs denoised pictures nearly as well as the default, several times faster. From .NET 9 on, Fastest
    /// packs far worse, and a level can be given by number through a type that .NET 8 lacks.
    /// </remarks>
    public static Stream Deflater(Stream target)
    {
        if (typeof(ZLibStream).Assembly.GetType("System.IO.Compression.ZLibCompressionOptions") is not { } type)
            return new ZLibStream(target, CompressionLevel.Fastest, leaveOpen: true);
        object options = Activator.CreateInstance(type)!;
        type.GetProperty("CompressionLevel")!.SetValue(options, 3);
        return (Stream)Activator.CreateInstance(typeof(ZLibStream), target, options, true)!;
    }
#else
    public static Stream Inflater(Stream packed)
    {
        packed.Position += 2;
        return new DeflateStream(packed, CompressionMode.Decompress);
    }

    /// <summary>Leaves the target open.</summary>
    public static Stream Deflater(Stream target)
    {
        target.Write([0x78, 0x9C], 0, 2);
        return new SummingDeflater(target);
    }

    private sealed class SummingDeflater(Stream target) : DeflateStream(target, CompressionLevel.Optimal, leaveOpen: true)
    {
        private const uint Modulus = 65521;

        private Stream? _target;
        private uint _low = 1, _high;

        public override void Write(byte[] array, int offset, int count)
        {
            _target = BaseStream;
            for (int index = offset; index < offset + count; index++)
            {
                _low = (_low + array[index]) % Modulus;
                _high = (_high + _low) % Modulus;
            }

            base.Write(array, offset, count);
        }

        protected override void Dispose(bool disposing)
        {
            base.Dispose(disposing);
            _target?.Write([(byte)(_high >> 8), (byte)_high, (byte)(_low >> 8), (byte)_low], 0, 4);
            _target = null;
        }
    }
#endif
}
