using System.Text;
using System.Text.RegularExpressions;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Lays out a file of one tiled page for reading over a network, as a cloud-optimised GeoTIFF is.</summary>
/// <remarks>All directories come first, and then the tiles, from the smallest level to the page.</remarks>
internal sealed class CloudLayout(Stream target, TiffPlane page, TiffFile source)
{
    private const string GdalMark = "GDAL_STRUCTURAL_METADATA_SIZE=";

    private const string GdalPromises =
        "LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\n"
        + "BLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n ";

    /// <summary>Under those promises, the bytes before each tile and those after it.</summary>
    private const int Margin = 4;

    private readonly TiffPlane[] _planes = [.. page.Attached.Prepend(page)];

    /// <summary>Where GDAL's promises on the layout stand, if they do.</summary>
    public static Extent? FindGdalHeader(FileBytes file, TiffForm form)
    {
        string head = Encoding.ASCII.GetString(file.Head(Formats.HeadLength));
        Match mark = Regex.Match(head.Substring(form.HeaderLength), $"^{GdalMark}([0-9]{{6}}) bytes\n");
        double? length = Description.ParseNumber(mark.Groups[1].Value);
        return length is null ? null : new Extent(form.HeaderLength, mark.Length + (long)length);
    }

    public void Write(long classicLimit, Action<string> warn)
    {
        string text = FormattableString.Invariant($"{GdalMark}{GdalPromises.Length:D6} bytes\n{GdalPromises}");
        byte[] header = source.HasGdalHeader ? Bytes.Ascii(text) : [];

        // The index is as long wherever the tiles come to lie.
        long IndexEnd(TiffForm form) =>
            TiffBuilder.Measure(form, Index(form, plane => new long[plane.Chunks.Length]))
            + form.HeaderLength + header.Length + (header.Length % 2);
        long tiles = _planes.Sum(plane => plane.Chunks.Sum(chunk => chunk.LongLength + (2 * Margin)));
        bool passesLimit = IndexEnd(source.Form) + tiles >= classicLimit;
        TiffForm form = passesLimit ? source.Form with { IsBig = true } : source.Form;

        target.Position = IndexEnd(form);
        long[] AppendAll(TiffPlane plane) => Array.ConvertAll(plane.Chunks, Append);
        var offsets = _planes.OrderBy(PixelsOf).ToDictionary(plane => plane, AppendAll);
        long end = target.Position;

        target.Position = form.HeaderLength;
        target.Write(header);
        TiffBuilder.Write(target, form, target.Position, Index(form, plane => offsets[plane]), warn);
        target.Position = end;
    }

    private static double PixelsOf(TiffPlane plane) =>
        (double)plane.Tags.Number(Tag.Width, 0) * plane.Tags.Number(Tag.Height, 0);

    private IEnumerable<TiffDirectory> Index(TiffForm form, Func<TiffPlane, long[]> offsetsOf) =>
        PlacedDirectory.Chain(PlacedDirectory.Of(page, offsetsOf), form);

    /// <returns>Where it starts.</returns>
    private long Append(byte[] chunk)
    {
        if (source.HasGdalHeader)
            target.Write(Bytes.Little(chunk.Length, Margin));
        long start = target.Position;
        target.Write(chunk, 0, chunk.Length);
        if (source.HasGdalHeader)
            target.Write(chunk.From(Math.Max(0, chunk.Length - Margin)));
        return start;
    }
}
