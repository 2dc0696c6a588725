using System.Text.RegularExpressions;
using TvDenoise.Codecs.Pdf;
using TvDenoise.Imaging;
using static TvDenoise.Codecs.Tests.HandPdf;
using static TvDenoise.Imaging.TvErrorId;

namespace TvDenoise.Codecs.Tests;

public class PdfStructureTests
{
    private static readonly string Plain = Page(FullPage, Picture());
    private static readonly byte[] Zeros = new byte[40 << 20].Deflated();

    private static readonly Dictionary<string, string> SlightlyWrong = new()
    {
        ["text before the header"] = "Received: today\n" + Plain,
        ["padding and a note at the end"] = Plain + new string('\0', 5000) + "Scanner 7",
        ["rows numbered from 1"] = Plain.Replace("xref\n0 ", "xref\n1 "),
        ["too small a size"] = Plain.Replace("/Size 6", "/Size 2"),
        ["a wrong length"] = Plain.Replace("/Length 4>>", "/Length 2>>"),
        ["a length that is an object"] = Page(FullPage, Picture().Replace("/Length 4", "/Length 6 0 R"), "4"),
        ["no keyword after an object"] = Plain.Replace(">>\nendobj", ">>\n      "),
        ["offsets that are off"] = Plain.Replace("%PDF-1.4\n", "%PDF-1.4\n%a comment that was added\n"),
        ["an offset inside a stream"] = Plain.Replace("0000000009", $"{Plain.Raw().Find("/A Do".Raw()):D10}"),
        ["no pointer to the table"] = Regex.Replace(Plain, @"startxref\n\d+", "startxref\n0"),
    };

    private static readonly Dictionary<string, (string File, TvErrorId Id, string Cause)> Refused = new()
    {
        ["encrypted"] = (Plain.Replace("/Root", "/Encrypt 9 0 R/Root"), UnsupportedFormat, "encrypted"),
        ["cut in an update"] = (Plain.Updated(5, Picture())[..^40], CorruptImage, "cut short"),
        ["no PDF"] = ("<html>", CorruptImage, "is none"),
        ["sections in a loop"] = (Plain.Replace("/Root", $"/Prev {Plain.Split('\n')[^3]}/Root"), CorruptImage, "loop"),
        ["pages in a loop"] = (Plain.Replace("Kids[3", "Kids[2"), CorruptImage, "loop"),
        ["forms in a loop"] = (Page("/A Do", Stream("/Subtype/Form", "/A Do")), CorruptImage, "loop"),
        ["references in a loop"] = (Page("/A Do", "6 0 R", "5 0 R"), CorruptImage, "loop"),
        ["lengths in a loop"] = (Page("", AsLongAs(6), AsLongAs(5)), CorruptImage, "loop"),
        ["deep arrays"] = (Page("", new string('[', 100_000)), CorruptImage, "deep"),
        ["a vast picture"] = (Page("/A Do", Picture(90_000, 90_000, Grey, [0])), ImageTooLarge, "pixels"),
        ["a picture that unpacks too far"] = (
            Page("/A Do", Picture(Grey + "/Filter/FlateDecode", Zeros)), ImageTooLarge, "limit"),
        ["content that unpacks too far"] = (
            Page("/A Do", Stream("/Filter[/Fl/Fl]", Zeros.Deflated().Text())), ImageTooLarge, "limit"),
    };

    public static TheoryData<string> SlightlyWrongNames => [.. SlightlyWrong.Keys];

    public static TheoryData<string> RefusedNames => [.. Refused.Keys];

    [Theory]
    [MemberData(nameof(SlightlyWrongNames))]
    public void A_file_that_viewers_open_is_read_and_written_with_true_cross_references(string name)
    {
        string file = SlightlyWrong[name];
        byte[] written = Rewritten(file.Raw());
        Assert.Equal([0, 50, 100, 250], file.Read().AllSamples());
        Assert.Equal([0, 50, 100, 250], written.Text().Read().AllSamples());
        Assert.Equal(Regex.IsMatch(name, "offset|pointer"), file.Raw().Open().File.IsRepaired);
        Assert.False(written.Open().File.IsRepaired);
    }

    [Theory]
    [MemberData(nameof(RefusedNames))]
    public void What_cannot_be_trusted_is_refused_with_its_cause(string name)
    {
        var error = Assert.Throws<TvException>(() => Refused[name].File.Read());
        Assert.Equal(Refused[name].Id, error.Id);
        Assert.Contains(Refused[name].Cause, error.Message);
    }

    [Fact]
    public void Other_objects_and_entries_keep_their_bytes()
    {
        const string Odd = "<< /A(endobj \\) 1 0 obj) %note\n/B 1.500 /C#20D <0 a> >>";
        string[] others = [Odd, Stream("/Type/EmbeddedFile", Plain)];
        const string Entries = "/Name /Im#31 /Odd [ 1.0 (x) ] /Metadata 7 0 R ";
        string written = Rewritten(Page(FullPage, [Picture(Grey + Entries), .. others]).Raw()).Text();
        Assert.Contains($"6 0 obj\n{others[0]}\nendobj", written);
        Assert.Contains($"7 0 obj\n{others[1]}\nendobj", written);
        Assert.Contains(Grey + Entries, written);
        Assert.Contains("<</Root 1 0 R/ID[(a\\)b)<00FF>]/Size 8>>", written);
        Assert.StartsWith("%PDF-1.4\n", written);
    }

    [Fact]
    public void What_an_update_replaced_or_deleted_does_not_come_back()
    {
        string file = Page(FullPage, Picture(), "(first draft)", "(a secret)");
        string written = Rewritten(file.Updated(6, "(second draft)").Updated(7, null).Raw()).Text();
        Assert.Contains("second draft", written);
        Assert.DoesNotMatch("first draft|a secret|/Prev", written);
    }

    [Fact]
    public void A_table_may_leave_objects_to_a_stream_of_cross_references()
    {
        string members = Stream("/Type/ObjStm/N 1/First 4", "8 0 /DeviceGray");
        string rows = Stream("/Type/XRef/W[1 1 1]/Index[8 1]", "\u0002\u0006\0");
        string file = Page(FullPage, Picture("/ColorSpace 8 0 R/BitsPerComponent 8"), members, rows);
        file = file.Replace("/Root", $"/XRefStm {file.IndexOf("7 0 obj", StringComparison.Ordinal)}/Root");
        Assert.Equal([0, 50, 100, 250], Rewritten(file.Raw()).Text().Read().AllSamples());
    }

    [Fact]
    public void Linearisation_is_dropped_and_object_streams_stay()
    {
        byte[] file = TestFiles.BytesOf("pdf/mixed-linearized.pdf");
        string written = Rewritten(file).Text();
        Assert.Matches(@"/Linearized(?s:.*)/S \d+", file.Text());
        Assert.DoesNotMatch(@"/Linearized|/S \d+", written);
        Assert.Contains("/ObjStm", written);
        Assert.Single(Regex.Matches(written, "/XRef"));
        Assert.Equal(file.Text().Read().AllSamples(), written.Read().AllSamples());
    }

    [Theory]
    [InlineData("<</FT/Sig/T(empty)/Contents(/ByteRange)>>", false)]
    [InlineData("<</FT/Sig/V<</ByteRange[0 1 2 3]/Contents<00>>>>>", true)]
    [InlineData("<</Perms<</UR3<</ByteRange[0 1 2 3]/Contents<00>>>>>>>", true)]
    public void Only_a_signature_with_a_value_signs(string field, bool isSigned) =>
        Assert.Equal(isSigned, new PdfFile(new FileBytes(new MemoryStream(Page("", field).Raw()))).IsSigned);

    private static string AsLongAs(int number) => $"<</Length {number} 0 R>>stream\nendstream";
}
