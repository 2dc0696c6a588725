using System.Text;
using TvDenoise.Imaging;
using static System.FormattableString;

namespace TvDenoise.Codecs;

/// <summary>One self-contained page about denoised pictures, with those that changed most first.</summary>
/// <remarks>Disposing of it before <see cref="Publish"/> leaves no file behind.</remarks>
public sealed class HtmlReport : IDisposable
{
    private readonly SafeFile _file;

    /// <summary>Sections wait here, not in memory, until their order is known. It is never published.</summary>
    private readonly SafeFile _spool;

    private readonly List<Entry> _entries = [];

    /// <summary>Nothing is created until a section is added.</summary>
    public HtmlReport(string path, bool replace = false)
    {
        _file = new SafeFile(path, replace ? ExistingFile.Replace : ExistingFile.Fail);
        _spool = new SafeFile(path, ExistingFile.Fail);
    }

    /// <summary>Adds a picture. Only one thread at a time may.</summary>
    public void Add(ReportSection section)
    {
        foreach (string source in section.SourcePaths)
            _file.LimitAccessTo(source);
        byte[] body = Encoding.UTF8.GetBytes(section.Body);
        _spool.Write(spool =>
        {
            long offset = spool.Position;
            spool.Write(body);
            _entries.Add(new(section.Name, section.Cells, section.Change, offset, body.Length));
        });
    }

    /// <summary>Writes the page, and gives it its name.</summary>
    public void Publish()
    {
        Entry[] entries = [.. _entries.OrderByDescending(entry => entry.Change)];
        using (Stream head = typeof(HtmlReport).Assembly.GetManifestResourceStream("page.html")!)
            _file.Write(head.CopyTo);
        WriteContents(entries);
        for (int index = 0; index < entries.Length; index++)
            WriteSection(entries[index], IdOf(index));
        Write("</body>\n</html>\n");
        _file.Finish();
        _file.Publish();
    }

    /// <summary>Removes the temporary files.</summary>
    public void Dispose()
    {
        _spool.Dispose();
        _file.Dispose();
    }

    private static string IdOf(int index) => Invariant($"p{index + 1}");

    private void WriteContents(Entry[] entries)
    {
        Write($"<nav><table><tr><th>Picture</th>{ReportSection.Headings}</tr>\n");
        for (int index = 0; index < entries.Length; index++)
        {
            string link = $"<a href=\"#{IdOf(index)}\">{entries[index].Name}</a>";
            Write($"<tr><td>{link}</td>{entries[index].Cells}</tr>\n");
        }

        Write("</table></nav>\n");
    }

    private void WriteSection(Entry entry, string id)
    {
        var body = new byte[entry.Length];
        _spool.Write(spool =>
        {
            spool.Position = entry.Offset;
            spool.ReadExactly(body, 0, body.Length);
        });
        Write($"<section id=\"{id}\">");
        _file.Write(stream => stream.Write(body));
        Write("</section>\n");
    }

    private void Write(string html) => _file.Write(stream => stream.Write(Encoding.UTF8.GetBytes(html)));

    /// <summary>A row of the contents, and where its section lies in the spool.</summary>
    private sealed record Entry(string Name, string Cells, double Change, long Offset, int Length);
}
