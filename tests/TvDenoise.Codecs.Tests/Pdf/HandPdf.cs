using System.Text;
using TvDenoise.Codecs.Pdf;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tests;

/// <summary>PDFs that are put together here, from text in which each character is a byte.</summary>
internal static class HandPdf
{
    public const string Grey = "/ColorSpace/DeviceGray/BitsPerComponent 8";
    public const string FullPage = "600 0 0 400 0 0 cm /A Do";

    public static string Text(this byte[] bytes) => Encoding.Latin1.GetString(bytes);

    public static byte[] Raw(this string text) => Encoding.Latin1.GetBytes(text);

    public static string Stream(string entries, string data) =>
        $"<<{entries}/Length {data.Length}>>\nstream\n{data}\nendstream";

    public static string Picture(int width, int height, string entries, byte[] data) =>
        Stream($"/Subtype/Image/Width {width}/Height {height}{entries}", data.Text());

    /// <summary>Two by two pixels.</summary>
    public static string Picture(string entries = Grey, params byte[] data) =>
        Picture(2, 2, entries, data.Length > 0 ? data : [0, 50, 100, 250]);

    /// <summary>One page of 600 x 400 points. Its content knows the first three objects as A, B and C.</summary>
    public static string Page(string content, params string[] objects) => Of(
    [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1/MediaBox[0 0 600 400]>>",
        "<</Type/Page/Parent 2 0 R/Contents 4 0 R/Resources<</XObject<</A 5 0 R/B 6 0 R/C 7 0 R>>>>/Rotate 000>>",
        Stream("", content),
        .. objects,
    ]);

    /// <summary>The objects are numbered from 1, which is the catalogue.</summary>
    public static string Of(params string[] objects)
    {
        string file = "%PDF-1.4\n";
        string table = $"xref\n0 {objects.Length + 1}\n0000000000 65535 f \n";
        foreach (var (index, text) in objects.Index())
        {
            table += $"{file.Length:D10} 00000 n \n";
            file += $"{index + 1} 0 obj\n{text}\nendobj\n";
        }

        string trailer = $"trailer\n<</Size {objects.Length + 1}/Root 1 0 R/ID[(a\\)b)<00FF>]>>";
        return $"{file}{table}{trailer}\nstartxref\n{file.Length}\n%%EOF\n";
    }

    /// <summary>Appends an update, which replaces an object or, given null, deletes it.</summary>
    public static string Updated(this string file, int number, string text)
    {
        string previous = file.Split('\n')[^3];
        string body = text is null ? "" : $"{number} 0 obj\n{text}\nendobj\n";
        string row = text is null ? "0000000000 00001 f " : $"{file.Length:D10} 00000 n ";
        string trailer = $"trailer\n<</Size 9/Root 1 0 R/Prev {previous}>>";
        return $"{file}{body}xref\n{number} 1\n{row}\n{trailer}\nstartxref\n{file.Length + body.Length}\n%%EOF\n";
    }

    public static TvImage Read(this string file) => TestFiles.Read("a.pdf", file.Raw());

    public static PdfDecoder Open(this byte[] file) =>
        PdfDecoder.Open(new FileBytes(new MemoryStream(file))).Sift(TestFiles.Workers);

    /// <summary>The file with its first picture coded anew, without a disk.</summary>
    public static byte[] Rewritten(byte[] file)
    {
        PdfDecoder source = file.Open();
        var coder = new PictureCoder(source.Pictures[0], new WriteContext(null, _ => { }, TestFiles.Workers));
        CodedPicture coded = coder.Code(source.Decode(0, TestFiles.Workers), wantedLength: double.MaxValue);

        using var target = new MemoryStream();
        var writer = new PdfWriter(source.File);
        writer.Replace(source.Pictures[0].Object, coded, target);
        writer.Finish(target, CancellationToken.None);
        return target.ToArray();
    }
}
