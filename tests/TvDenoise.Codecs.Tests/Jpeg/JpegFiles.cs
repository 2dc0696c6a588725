using TvDenoise.Codecs.Jpeg;
using static TvDenoise.Codecs.Jpeg.JpegMarker;

namespace TvDenoise.Codecs.Tests;

/// <summary>JPEG files in forms that common writers do not make.</summary>
internal static class JpegFiles
{
    public static byte[] Plain => TestFiles.Write(Samples.Waves(40, 24, 3), ".jpg");

    public static byte[] Video => [0, 0, 0, 24, .. "ftypmp42"u8, .. Enumerable.Range(0, 3000).Select(at => (byte)(at * 7))];

    public static byte[] Segment(int marker, params byte[] data) => [Prefix, (byte)marker, .. Bytes.Big(data.Length + 2, 2), .. data];

    public static byte[] Xmp(string attributes, string elements = "") =>
        Segment(App1, [.. JpegXmp.Prefix, .. Packet(attributes, elements)]);

    public static byte[] Packet(string attributes, string elements = "") => Bytes.Ascii(
        $"<x:xmpmeta><rdf:RDF><rdf:Description {attributes}>{elements}</rdf:Description></rdf:RDF></x:xmpmeta>");

    /// <summary>A picture with an MPF index, then a second picture, then anything else.</summary>
    public static byte[] WithSecondPicture(byte[] second, bool bigEndian, int type = 0, byte[] after = null)
    {
        byte[] Number(long value, int size = 4) => Bytes.Of(value, size, bigEndian);
        byte[] Index(int firstLength) => Segment(App2,
        [
            .. "MPF\0"u8, .. bigEndian ? "MM"u8 : "II"u8, .. Number(42, 2), .. Number(8),
            .. Number(1, 2), .. Number(0xB002, 2), .. Number(7, 2), .. Number(32), .. Number(26), .. Number(0),
            .. Number(0x030000), .. Number(firstLength), .. Number(0), .. Number(0),
            .. Number(type), .. Number(second.Length), .. Number(firstLength - 10), .. Number(0),
        ]);

        // Adobe's segment is dropped on writing, so the index moves too.
        byte[] first = Plain.Inserting(20, Segment(App14, [.. "Adobe"u8, 0, 100, 0, 0, 0, 0, 1]));
        return [.. first.Inserting(2, Index(first.Length + Index(0).Length)), .. second, .. after ?? []];
    }

    /// <summary>The same coefficients, 4:2:0, in these sequential scans. Each block has a DC and two AC values.</summary>
    public static byte[] InScans(int[][] scans, int restartInterval = 0, int width = 37, int height = 35)
    {
        var frame = new JpegFrame(width, height, Baseline, [new(1, 2, 2, 0), new(2, 1, 1, 0), new(3, 1, 1, 0)]);
        using var file = new MemoryStream();
        Write(file, StartOfImage);
        QuantizationTable.ForQuality(QuantizationTable.Luminance, 75).ToSegment(0).Write(file);
        frame.ToSegment().Write(file);
        HuffmanTable.TypicalDc[0].ToSegment(HuffmanTable.DcClass, 0).Write(file);
        HuffmanTable.TypicalAc[0].ToSegment(HuffmanTable.AcClass, 0).Write(file);
        JpegSegment.RestartEvery(restartInterval).Write(file);
        foreach (int[] scan in scans)
        {
            new ScanHeader([.. scan.Select(index => new ScanComponent(index, 0, 0))]).ToSegment().Write(file);
            WriteScan(file, Mcus(frame, scan), restartInterval);
        }

        Write(file, EndOfImage);
        return file.ToArray();
    }

    private static IEnumerable<(int Component, int X, int Y)[]> Mcus(JpegFrame frame, int[] scan)
    {
        int Factor(int component) => frame.Components[component].Across;
        int Side(int component) => scan.Length > 1 ? Factor(component) : 1;
        int scale = scan.Length > 1 ? 1 : Factor(scan[0]);
        return
            from row in Enumerable.Range(0, frame.BlockRows(scale))
            from column in Enumerable.Range(0, frame.BlockColumns(scale))
            select (
                from component in scan
                from y in Enumerable.Range(row * Side(component), Side(component))
                from x in Enumerable.Range(column * Side(component), Side(component))
                select (component, x, y)).ToArray();
    }

    private static void WriteScan(Stream file, IEnumerable<(int Component, int X, int Y)[]> mcus, int restartInterval)
    {
        HuffmanCode[] dcCodes = HuffmanTable.TypicalDc[0].CodesBySymbol();
        HuffmanCode[] acCodes = HuffmanTable.TypicalAc[0].CodesBySymbol();
        var writer = new ScanWriter();
        var lastDc = new int[3];
        void Put(HuffmanCode[] codes, int zeros, int value) =>
            writer.Put(codes[Nibbles.Join(zeros, ScanWriter.SizeOf(value))], value, ScanWriter.SizeOf(value));

        foreach (var (number, mcu) in mcus.Index())
        {
            if (restartInterval > 0 && number > 0 && number % restartInterval == 0)
            {
                writer.Flush(file);
                Write(file, RestartAfter((number / restartInterval) - 1));
                Array.Clear(lastDc);
            }

            foreach (var (component, x, y) in mcu)
            {
                int dc = (((17 * x) + (29 * y) + (41 * component)) % 120) - 60;
                writer.BeginBlock();
                Put(dcCodes, 0, dc - lastDc[component]);
                Put(acCodes, 0, 1 + (x % 9));
                Put(acCodes, y % 15, -1 - component);
                writer.Put(acCodes[HuffmanTable.EndOfBlock]);
                lastDc[component] = dc;
            }
        }

        writer.Flush(file);
    }
}
