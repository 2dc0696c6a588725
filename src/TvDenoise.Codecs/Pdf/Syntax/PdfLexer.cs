using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Tokenization.Scanner;
using UglyToad.PdfPig.Tokens;

namespace TvDenoise.Codecs.Pdf;

/// <summary>The way into PdfPig's parser, which makes one token of a whole array or dictionary.</summary>
internal sealed class PdfLexer
{
    private const int DeepestNesting = 100;
    private const int FirstPieceLength = 1 << 12;
    private const int PieceGrowth = 16;

    private readonly CoreTokenScanner _scanner;

    public PdfLexer(byte[] text)
    {
        var input = new StreamInputBytes(new MemoryStream(text));
        var guard = new StackDepthGuard(DeepestNesting);
        _scanner = new CoreTokenScanner(input, usePdfDocEncoding: false, guard, useLenientParsing: true);
    }

    /// <summary>Where the last token starts, or the text's length when there was none.</summary>
    public long TokenStart { get; private set; }

    /// <summary>Whether a token has touched the end of the text, and so may be cut.</summary>
    public bool HasRunOut { get; private set; }

    /// <summary>Parses a part of a file whose length is not known, from ever longer pieces.</summary>
    public static T Parse<T>(FileBytes file, long start, long end, Func<PdfLexer, T> parse)
    {
        for (long length = FirstPieceLength; ; length *= PieceGrowth)
        {
            var lexer = new PdfLexer(file.Read(start, Math.Min(length, end - start)));
            T parsed = parse(lexer);
            if (!lexer.HasRunOut || length >= end - start)
                return parsed;
        }
    }

    public static bool IsSpace(byte value) => (char)value is '\0' or '\t' or '\n' or '\f' or '\r' or ' ';

    /// <summary>Whether a token is this keyword, with or without space after it.</summary>
    public static bool Is(IToken? token, string keyword) =>
        token is OperatorToken word && word.Data.StartsWith(keyword, StringComparison.Ordinal);

    /// <returns>Null at the end. Comments are passed over.</returns>
    public IToken? Next()
    {
        IToken? token;
        do
            token = Scan();
        while (token is CommentToken);

        TokenStart = token is null ? _scanner.Length : _scanner.CurrentTokenStart;
        HasRunOut |= _scanner.CurrentPosition >= _scanner.Length;
        return token;
    }

    public long? NextNumber() => (Next() as NumericToken)?.Long;

    /// <summary>The same as <see cref="Next"/>, but the three words of a reference are one token.</summary>
    public IToken? NextValue()
    {
        IToken? first = Next();
        if (first is not NumericToken number)
            return first;

        bool hasGeneration = NextNumber() >= 0;
        long afterNumber = TokenStart;
        if (hasGeneration && Is(Next(), "R") && number.Long is >= 0 and <= int.MaxValue)
            return new IndirectReferenceToken(new IndirectReference(number.Long, generation: 0));
        Seek(afterNumber);
        return first;
    }

    public void Seek(long position)
    {
        _scanner.Seek(position);
        _scanner.ClearPreReadByte();
    }

    private IToken? Scan()
    {
        try
        {
            return _scanner.MoveNext() ? _scanner.CurrentToken : null;
        }
        catch (PdfDocumentStackDepthException error)
        {
            throw Fail.Corrupt($"its arrays or dictionaries are nested over {DeepestNesting} deep", error);
        }
        catch (Exception error) when (error is PdfDocumentFormatException or ArgumentException)
        {
            throw Fail.Corrupt("an object in it is invalid", error);
        }
    }
}
