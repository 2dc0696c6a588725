using BitMiracle.LibTiff.Classic;
using TvDenoise.Imaging;
using LibTiffFile = BitMiracle.LibTiff.Classic.Tiff;

namespace TvDenoise.Codecs.Tiff;

/// <summary>The way into LibTiff, which codes LZW and PackBits strips.</summary>
/// <remarks>
/// It sees each strip as a file of plain bytes with tags that we wrote, so no tag of the
/// user's file reaches it.
/// </remarks>
internal static class LibTiffStrip
{
    private const string BreaksOff = "its compressed data is invalid or breaks off";

    // The handler serves the whole process, so each thread has its own flag.
    [ThreadStatic]
    private static bool _hasFailed;

    static LibTiffStrip() => LibTiffFile.SetErrorHandler(new Handler());

    public static void Unpack(Compression compression, byte[] packed, byte[] samples)
    {
        TiffDirectory tags = Describe(compression, samples.Length, rows: 1);
        var file = new MemoryStream(TiffBuilder.Single(tags, packed));
        using LibTiffFile? tiff = LibTiffFile.ClientOpen("strip", "rc", file, new TiffStream());
        _hasFailed = false;
        try
        {
            int? length = tiff?.ReadEncodedStrip(0, samples, 0, samples.Length);
            Fail.Unless(length == samples.Length && !_hasFailed, BreaksOff);
        }
        catch (Exception error) when (error is IndexOutOfRangeException or ArgumentException)
        {
            // Its decoders leave it to the runtime to stop codes that run past their tables.
            throw Fail.Corrupt(BreaksOff, error);
        }
    }

    public static byte[] Pack(Compression compression, byte[] samples, int rows)
    {
        TiffDirectory tags = Describe(compression, samples.Length / rows, rows);
        var file = new MemoryStream();
        using (LibTiffFile tiff = LibTiffFile.ClientOpen("strip", "w", file, new TiffStream()))
        {
            foreach (int tag in tags.Entries.Keys)
                tiff.SetField((TiffTag)tag, (int)tags.Number(tag, 0));
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            if (tiff.WriteEncodedStrip(0, samples, samples.Length) < 0)
                throw new TvException(TvErrorId.WriteFailed, "LibTiff could not compress a strip.");
        }

        var written = new FileBytes(new MemoryStream(file.ToArray()));
        TiffDirectory page = new TiffParser(written, _ => { }).Pages().First();
        return written.Read(page.Number(Tag.StripOffsets, 0), page.Number(Tag.StripLengths, 0));
    }

    private static TiffDirectory Describe(Compression compression, int rowLength, int rows)
    {
        var tags = new TiffDirectory(bigEndian: false);
        tags.Set(Tag.Width, TiffEntry.Long, rowLength);
        tags.Set(Tag.Height, TiffEntry.Long, rows);
        tags.Set(Tag.BitsPerSample, TiffEntry.Short, 8);
        tags.Set(Tag.Compression, TiffEntry.Short, (int)compression);
        tags.Set(Tag.Photometric, TiffEntry.Short, (int)Photometric.WhiteIsZero);
        tags.Set(Tag.RowsPerStrip, TiffEntry.Long, rows);
        return tags;
    }

    private sealed class Handler : TiffErrorHandler
    {
        public override void ErrorHandler(
            LibTiffFile tif, string method, string format, params object[] args) => _hasFailed = true;

        public override void WarningHandler(
            LibTiffFile tif, string method, string format, params object[] args)
        {
            // They are about data beyond the rows, and would otherwise go to the console.
        }
    }
}
