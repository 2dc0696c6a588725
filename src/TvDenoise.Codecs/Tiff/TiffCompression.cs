using BitMiracle.LibTiff.Classic;
using SixLabors.ImageSharp.Formats.Jpeg;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Packs and unpacks one strip or tile.</summary>
/// <remarks>LibTiff sees each as a file of its own with tags that we wrote, so no tag of the user's file reaches it unchecked.</remarks>
internal static class TiffCompression
{
    public const int None = 1, Huffman = 2, Group3 = 3, Group4 = 4, Lzw = 5, Jpeg = 7, Deflate = 8, PackBits = 32773, OldDeflate = 32946;

    public static bool IsFax(long compression) => compression is Huffman or Group3 or Group4;

    public static void RequireKnown(long compression)
    {
        if (compression is not ((>= None and <= Lzw) or Jpeg or Deflate or PackBits or OldDeflate))
            throw Fail.Unsupported($"TIFF with {compression switch { 6 => "old-style JPEG", 34712 or 33003 or 33005 => "JPEG 2000", 34925 => "LZMA", 50000 or 34926 => "zstd", 50001 => "WebP", _ => $"number {compression}" }} compression");
    }

    /// <summary>Whether so few bytes could hold so many rows at all.</summary>
    public static bool CouldHold(long compression, long packed, long rowLength, long rows) =>
        IsFax(compression) ? rows <= 8.0 * packed : (double)rowLength * rows <= packed * (compression == None ? 1.0 : 4096);

    public static byte[] Unpack(TiffLayout layout, byte[] packed, int rows, Workers workers)
    {
        if (layout.Compression == Jpeg)
            return UnpackJpeg(layout, packed, rows, workers);
        for (int at = 0; layout.LowBitFirst && at < packed.Length; at++)
            packed[at] = (byte)((((packed[at] * 0x80200802UL) & 0x0884422110UL) * 0x0101010101UL) >> 32);
        if (layout.Compression == None)
            return packed;
        var samples = new byte[layout.RowLength * rows];
        if (layout.Compression is Deflate or OldDeflate)
        {
            using Stream inflater = Zlib.Inflater(new MemoryStream(packed));
            inflater.ReadExactly(samples, 0, samples.Length);

            // Reading on to the end verifies the checksum.
            inflater.ReadByte();
        }
        else
        {
            Library.Unpack(TiffBuilder.Single(Describe(layout.Compression, layout.ChunkWidth, layout.RowLength, rows, layout.Tags.Number(Tag.Group3Options, 0)), packed), samples, IsFax(layout.Compression));
        }

        return samples;
    }

    public static byte[] Pack(int compression, byte[] samples, int width, int rows) => compression switch
    {
        None => samples,
        Deflate => samples.Deflated(),
        _ => Library.Pack(Describe(compression, width, samples.Length / rows, rows, 0), samples),
    };

    /// <summary>The tags of a strip as plain bytes or, for a fax, as bits.</summary>
    private static TiffDirectory Describe(long compression, int width, long rowLength, int rows, long faxOptions)
    {
        var tags = new TiffDirectory(bigEndian: false);
        tags.Set(Tag.Width, TiffEntry.Long, IsFax(compression) ? width : rowLength);
        tags.Set(Tag.Height, TiffEntry.Long, rows);
        tags.Set(Tag.BitsPerSample, TiffEntry.Short, IsFax(compression) ? 1 : 8);
        tags.Set(Tag.Compression, TiffEntry.Short, compression);
        tags.Set(Tag.Photometric, TiffEntry.Short, 0);
        tags.Set(Tag.RowsPerStrip, TiffEntry.Long, rows);
        if (compression == Group3)
            tags.Set(Tag.Group3Options, TiffEntry.Long, faxOptions);
        return tags;
    }

    private static byte[] UnpackJpeg(TiffLayout layout, byte[] packed, int rows, Workers workers)
    {
        // The shared tables are a JPEG of their own. Adobe's segment tells the decoder whether the samples are YCbCr.
        byte[] tables = layout.Tags.Data(Tag.JpegTables) is { Length: > 4 } shared ? shared.Slice(2, shared.Length - 4) : [];
        byte[] adobe = layout.ChunkSamples == 1 ? [] : [0xFF, 0xEE, 0, 14, .. "Adobe"u8, 0, 100, 0, 0, 0, 0, (byte)(layout.Photometric == TiffLayout.YCbCr ? 1 : 0)];
        byte[] whole = [0xFF, 0xD8, .. adobe, .. tables, .. packed.From(2)];
        var frame = JpegFrame.Find(new FileBytes(new MemoryStream(whole)));
        Fail.Unless(frame.Width == layout.ChunkWidth && frame.Height >= rows && frame.Height <= layout.ChunkHeight + 16 && frame.Components.Length == layout.ChunkSamples, "a JPEG strip in it has the wrong size");
        new JpegScans(whole, frame, workers.Token).Walk();
        Page page = PixelLibrary.Decode(new JpegDecoder { IgnoreMetadata = true }, whole, layout.ChunkSamples, workers)[0];
        var samples = new byte[layout.RowLength * rows];
        layout.Rows.Pack(page.Colors, 0, frame.Width * rows, samples);
        return samples;
    }

    /// <summary>A class of its own, so that files which need no LibTiff do not load it.</summary>
    private sealed class Library : TiffErrorHandler
    {
        // The handler serves the whole process.
        [ThreadStatic]
        private static bool _failed, _warned;

        static Library() => Tiff.SetErrorHandler(new Library());

        /// <param name="strict">A fax decoder only warns of a broken line, and goes on.</param>
        public static void Unpack(byte[] file, byte[] samples, bool strict)
        {
            using Tiff? tiff = Tiff.ClientOpen("strip", "rc", new MemoryStream(file), new TiffStream());
            _failed = _warned = false;
            Fail.Unless(tiff?.ReadEncodedStrip(0, samples, 0, samples.Length) == samples.Length && !_failed && !(strict && _warned), "its compressed data breaks off");
        }

        public static byte[] Pack(TiffDirectory tags, byte[] samples)
        {
            var file = new MemoryStream();
            using (Tiff tiff = Tiff.ClientOpen("strip", "w", file, new TiffStream()))
            {
                foreach (int tag in tags.Entries.Keys)
                    tiff.SetField((TiffTag)tag, (int)tags.Number(tag, 0));
                tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
                if (tiff.WriteEncodedStrip(0, samples, samples.Length) < 0)
                    throw new TvException(TvErrorId.WriteFailed, "LibTiff could not compress a strip.");
            }

            var written = new FileBytes(new MemoryStream(file.ToArray()));
            TiffDirectory page = new TiffParser(written).Pages().First();
            return written.Read(page.Number(Tag.StripOffsets, 0), page.Number(Tag.StripLengths, 0));
        }

        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) => _failed = true;

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) => _warned = true;
    }
}
