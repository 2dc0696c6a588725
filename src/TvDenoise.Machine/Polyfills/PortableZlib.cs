using System.IO.Compression;

namespace TvDenoise.Polyfills;

/// <summary>
/// zlib's header and checksum around deflate. It is in both builds, so that the tests
/// reach it.
/// </summary>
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

    /// <summary>
    /// A subclass of DeflateStream would not do: some of its methods go round Read and
    /// Write.
    /// </summary>
    private abstract class Wrapper(DeflateStream inner) : Stream
    {
        public override bool CanRead => inner.CanRead;

        public override bool CanWrite => inner.CanWrite;

        public override bool CanSeek => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override int Read(byte[] buffer, int offset, int count) => inner.Read(buffer, offset, count);

        public override void Write(byte[] buffer, int offset, int count) => inner.Write(buffer, offset, count);

        public override void Flush() => inner.Flush();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                inner.Dispose();
            base.Dispose(disposing);
        }
    }

    private sealed class CheckingInflater(Stream packed) : Wrapper(new(packed, CompressionMode.Decompress))
    {
        private const int MethodMask = 15;
        private const int DeflateMethod = 8;
        private const int HeaderDivisor = 31;
        private const int HasDictionary = 0x20;

        /// <summary>More than any runtime's inflater reads ahead.</summary>
        private const int ReadAhead = 1 << 14;

        private Adler32 _sum = Adler32.Empty;
        private bool _hasBegun;

        public override int Read(byte[] buffer, int offset, int count)
        {
            if (!_hasBegun)
                ReadHeader();
            _hasBegun = true;

            int read = base.Read(buffer, offset, count);
            _sum = _sum.Append(buffer, offset, read);
            if (read == 0 && count > 0)
                RequireChecksum();
            return read;
        }

        private void ReadHeader()
        {
            int method = packed.ReadByte();
            int flags = packed.ReadByte();
            bool isSound = (method & MethodMask) == DeflateMethod
                && ((method << 8) | flags) % HeaderDivisor == 0;
            if (!isSound || (flags & HasDictionary) != 0)
                throw new InvalidDataException("The zlib header is invalid.");
        }

        /// <summary>
        /// The inflater does not say where its data ended, so all that it last read is
        /// searched.
        /// </summary>
        private void RequireChecksum()
        {
            long end = Math.Min(packed.Length, packed.Position + Adler32.Length);
            var tail = new byte[Math.Min(end, ReadAhead)];
            packed.Position = end - tail.Length;
            packed.ReadExactly(tail, 0, tail.Length);
            if (tail.AsSpan().IndexOf(_sum.ToBytes()) < 0)
                throw new InvalidDataException("The zlib checksum is missing or wrong.");
        }
    }

    private sealed class SummingDeflater(Stream target)
        : Wrapper(new(target, CompressionLevel.Optimal, leaveOpen: true))
    {
        private Adler32 _sum = Adler32.Empty;

        public override void Write(byte[] buffer, int offset, int count)
        {
            _sum = _sum.Append(buffer, offset, count);
            base.Write(buffer, offset, count);
        }

        protected override void Dispose(bool disposing)
        {
            bool closes = disposing && CanWrite;
            base.Dispose(disposing);
            if (closes)
                target.Write(_sum.ToBytes(), 0, Adler32.Length);
        }
    }
}
