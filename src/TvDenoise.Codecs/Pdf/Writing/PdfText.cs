namespace TvDenoise.Codecs.Pdf;

/// <summary>What the parts that write a PDF, or tell of one, have in common.</summary>
internal static class PdfText
{
    public static void WriteStream(this Stream target, long number, long generation, byte[] dictionary, byte[] data)
    {
        target.Write([.. Bytes.Ascii($"{number} {generation} obj\n"), .. dictionary, .. "\nstream\n"u8]);
        target.Write(data, 0, data.Length);
        target.Write("\nendstream\nendobj\n"u8);
    }

    /// <summary>Splits rising numbers where they skip one.</summary>
    public static IEnumerable<long[]> Runs(this IEnumerable<long> numbers) => numbers
        .Select((number, index) => (Number: number, Skipped: number - index))
        .GroupBy(member => member.Skipped, member => member.Number)
        .Select(run => run.ToArray());
}
