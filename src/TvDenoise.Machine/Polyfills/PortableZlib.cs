using System.IO.Compression;

namespace TvDenoise.Polyfills;

/// <summary>zlib's header and checksum around deflate. It is in both builds, so that the tests reach it.</summary>
internal static class PortableZlib
{
    /// <summary>Deflate with a window of 32 KB, at the default level.</summary>
    private static readonly byte[] Header = [0x78, 0x9C];

    /// <param name="packed">Must be able to seek.</param>
    public static Stream Inflater(Stream packed) => new CheckingInflater(packed);

    public static Stream Deflater(Stream target)
    {
        target.Write(Header, 0, Header.Length);
        return new SummingDeflater(target);
    }

    private sealed class CheckingInflater(Stream packed) : DeflateStream(packed, CompressionMode.Decompress)
    {
        private const int MethodMask = 15;
        private const int DeflateMethod = 8;
        private const int HeaderDivisor = 31;
        private const int HasDictionary = 0x20;

        /// <summary>More than any runtime's inflater reads ahead.</summary>
        private const int ReadAhead = 1 << 14;

        private Adler32 _sum = Adler32.Empty;
        private bool _hasBegun;

        public override int Read(byte[] array, int offset, int count)
        {
            if (!_hasBegun)
                ReadHeader();
            _hasBegun = true;

            int read = base.Read(array, offset, count);
            _sum = _sum.Append(array, offset, read);
            if (read == 0 && count > 0)
                RequireChecksum();
            return read;
        }

        private void ReadHeader()
        {
            int method = BaseStream.ReadByte();
            int flags = BaseStream.ReadByte();
            bool isSound = (method & MethodMask) == DeflateMethod && ((method << 8) | flags) % HeaderDivisor == 0;
            if (!isSound || (flags & HasDictionary) != 0)
                throw new InvalidDataException("The zlib header is invalid.");
        }

        /// <summary>The inflater does not say where its data ended, so all that it last read is searched.</summary>
        private void RequireChecksum()
        {
            long end = Math.Min(BaseStream.Length, BaseStream.Position + Adler32.Length);
            var tail = new byte[Math.Min(end, ReadAhead)];
            BaseStream.Position = end - tail.Length;
            BaseStream.ReadExactly(tail, 0, tail.Length);
            if (tail.AsSpan().IndexOf(_sum.ToBytes()) < 0)
                throw new InvalidDataException("The zlib checksum is missing or wrong.");
        }
    }

    private sealed class SummingDeflater(Stream target) : DeflateStream(target, CompressionLevel.Optimal, leaveOpen: true)
    {
        private Adler32 _sum = Adler32.Empty;

        public override void Write(byte[] array, int offset, int count)
        {
            _sum = _sum.Append(array, offset, count);
            base.Write(array, offset, count);
        }

        protected override void Dispose(bool disposing)
        {
            // Null once it has been disposed.
            Stream? open = BaseStream;
            base.Dispose(disposing);
            if (disposing)
                open?.Write(_sum.ToBytes(), 0, Adler32.Length);
        }
    }
}
