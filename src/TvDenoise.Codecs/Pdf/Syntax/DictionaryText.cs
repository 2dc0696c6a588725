using UglyToad.PdfPig.Tokens;

namespace TvDenoise.Codecs.Pdf;

/// <summary>Edits a dictionary as text, so that the entries that stay keep their very bytes.</summary>
internal static class DictionaryText
{
    /// <param name="dropped">The keys to leave out.</param>
    /// <param name="added">Whole entries, such as "/Length 5".</param>
    public static byte[] Edit(byte[] dictionary, IEnumerable<string> dropped, string added)
    {
        var lexer = new PdfLexer(dictionary);
        lexer.Next();
        lexer.Seek(lexer.TokenStart + "<<".Length);

        using var edited = new MemoryStream();
        edited.Write("<<"u8);
        for (IToken? token = lexer.Next(); token is not null && !PdfLexer.Is(token, ">");)
        {
            int start = (int)lexer.TokenStart;
            string? key = (token as NameToken)?.Data;
            bool lacksValue = key is not null && PdfLexer.Is(lexer.NextValue(), ">");
            if (lacksValue)
                break;
            token = lexer.Next();
            if (!dropped.Contains(key))
                edited.Write(dictionary, start, (int)lexer.TokenStart - start);
        }

        edited.Write(Bytes.Ascii($"{added}>>"));
        return edited.ToArray();
    }
}
