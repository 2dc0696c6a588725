using BitMiracle.LibTiff.Classic;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>The way into LibTiff, which codes LZW, PackBits and fax strips.</summary>
/// <remarks>
/// It sees each strip as a file of its own with tags that we wrote, so no tag of the user's
/// file reaches it unchecked.
/// </remarks>
internal static class LibTiffStrip
{
    private const string BreaksOff = "its compressed data is invalid or breaks off";

    /// <summary>Beyond one line in this many, a fax is damaged and not merely disturbed.</summary>
    private const int LinesPerFault = 10;

    /// <summary>In the codings that do not mark the end of a line.</summary>
    private const int MostWrongLengths = 2;

    // The handler serves the whole process, so each thread has its own list.
    [ThreadStatic]
    private static List<Complaint>? _complaints;

    static LibTiffStrip() => Tiff.SetErrorHandler(new Handler());

    public static void UnpackBytes(Compression compression, byte[] packed, byte[] samples)
    {
        TiffDirectory tags = Describe(compression, samples.Length, rows: 1);
        List<Complaint> complaints = Unpack(tags, packed, samples);
        Fail.Unless(!complaints.Exists(complaint => complaint.IsError), BreaksOff);
    }

    public static void UnpackFax(
        TiffLayout layout, byte[] packed, byte[] samples, Action<string> warn)
    {
        int rows = (int)(samples.Length / layout.RowLength);
        bool isGroup3 = layout.Compression == Compression.Group3;
        TiffDirectory tags = Describe(layout.Compression, layout.ChunkWidth, rows);
        if (isGroup3)
            tags.Set(Tag.Group3Options, TiffEntry.Long, layout.Tags.Number(Tag.Group3Options, 0));
        List<Complaint> complaints = Unpack(tags, packed, samples);
        if (complaints.Count == 0)
            return;

        // Only Group 3 marks the end of each line, and so finds its way back after a fault.
        int badCodes = complaints.Count(complaint => complaint.IsError);
        int wrongLengths = complaints.Count - badCodes;
        bool isTolerable = isGroup3
            ? Math.Max(badCodes, wrongLengths) <= 1 + (rows / LinesPerFault)
            : badCodes == 0 && wrongLengths <= MostWrongLengths;
        bool endsEarly = complaints.Exists(complaint => complaint.Text.Contains("EOF"));
        Fail.Unless(isTolerable && !endsEarly, BreaksOff);
        warn("Some lines of the fax are short or garbled. They were read as far as they go.");
    }

    public static byte[] Pack(Compression compression, byte[] samples, int width, int rows)
    {
        int columns = compression.IsFax() ? width : samples.Length / rows;
        TiffDirectory tags = Describe(compression, columns, rows);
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
        TiffDirectory page = new TiffParser(written, _ => { }).Pages().First();
        return written.Read(page.Number(Tag.StripOffsets, 0), page.Number(Tag.StripLengths, 0));
    }

    /// <summary>The tags of a strip as plain bytes or, for a fax, as bits.</summary>
    private static TiffDirectory Describe(Compression compression, int width, int rows)
    {
        var tags = new TiffDirectory(bigEndian: false);
        tags.Set(Tag.Width, TiffEntry.Long, width);
        tags.Set(Tag.Height, TiffEntry.Long, rows);
        tags.Set(Tag.BitsPerSample, TiffEntry.Short, compression.IsFax() ? 1 : 8);
        tags.Set(Tag.Compression, TiffEntry.Short, (int)compression);
        tags.Set(Tag.Photometric, TiffEntry.Short, (int)Photometric.WhiteIsZero);
        tags.Set(Tag.RowsPerStrip, TiffEntry.Long, rows);
        return tags;
    }

    /// <returns>What LibTiff had to say of a strip that it decoded to its end.</returns>
    private static List<Complaint> Unpack(TiffDirectory tags, byte[] packed, byte[] samples)
    {
        var file = new MemoryStream(TiffBuilder.Single(tags, packed));
        using Tiff? tiff = Tiff.ClientOpen("strip", "rc", file, new TiffStream());
        List<Complaint> complaints = _complaints = [];
        try
        {
            int? length = tiff?.ReadEncodedStrip(0, samples, 0, samples.Length);
            Fail.Unless(length == samples.Length, BreaksOff);
            return complaints;
        }
        catch (Exception error) when (error is IndexOutOfRangeException or ArgumentException)
        {
            // Its decoders leave it to the runtime to stop codes that run past their tables.
            throw Fail.Corrupt(BreaksOff, error);
        }
        finally
        {
            _complaints = null;
        }
    }

    private readonly record struct Complaint(bool IsError, string Text);

    private sealed class Handler : TiffErrorHandler
    {
        public override void ErrorHandler(
            Tiff tif, string method, string format, params object[] args) =>
            _complaints?.Add(new Complaint(IsError: true, format));

        public override void WarningHandler(
            Tiff tif, string method, string format, params object[] args) =>
            _complaints?.Add(new Complaint(IsError: false, format));
    }
}
