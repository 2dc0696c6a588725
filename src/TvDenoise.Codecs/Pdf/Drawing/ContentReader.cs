using TvDenoise.Imaging;
using UglyToad.PdfPig.Tokens;

namespace TvDenoise.Codecs.Pdf;

/// <summary>Follows a page's content, and its forms and patterns, just far enough to know its pictures.</summary>
internal sealed class ContentReader(PdfObjects objects, CancellationToken token)
{
    private const int DeepestForm = 32;
    private const int MostOperands = 6;

    /// <summary>A form that has no resources uses those of what draws it.</summary>
    private readonly Dictionary<(long Form, IToken? Resources), Drawn> _forms = [];

    /// <summary>A stream that fails to unpack is not counted against the file, so it is tried only once.</summary>
    private readonly HashSet<long> _damaged = [];

    public Drawn Read(PdfPage page) => Read(page.Contents, page.Resources, depth: 0);

    private Drawn Read(PdfValue contents, PdfValue resources, int depth)
    {
        Fail.Unless(depth <= DeepestForm, $"its forms draw each other in a loop, or over {DeepestForm} deep");
        var drawn = new Drawn();
        if (!resources["XObject"].HasEntries && !resources["Pattern"].HasEntries)
            return drawn;

        var saved = new Stack<Transform>();
        Transform current = Transform.Identity;
        foreach (var (name, operands) in OperationsOf(contents, drawn))
        {
            switch (name, operands)
            {
                case ("q", _):
                    saved.Push(current);
                    break;
                case ("Q", _) when saved.Count > 0:
                    current = saved.Pop();
                    break;
                case ("cm", _):
                    current = Transform.Of([.. operands.OfType<NumericToken>().Select(n => n.Data)]).Then(current);
                    break;
                case ("BI", _):
                    drawn.Add(Drawn.Inline, current);
                    break;
                case ("Do", [.., NameToken target]):
                    Draw(resources["XObject"][target.Data], current);
                    break;
                case ("scn" or "SCN", [.., NameToken pattern]):
                    Draw(resources["Pattern"][pattern.Data], Transform.Nowhere);
                    break;
            }
        }

        return drawn;

        void Draw(PdfValue target, Transform place)
        {
            if (!target.IsStream)
                return;
            if (target["Subtype"].Name == "Image")
                drawn.Add(target.Object!.Number, place);
            else
                drawn.Add(ReadForm(target, resources, depth + 1), Transform.Of(target["Matrix"].Reals).Then(place));
        }
    }

    private Drawn ReadForm(PdfValue form, PdfValue outerResources, int depth)
    {
        PdfValue resources = form["Resources"].Exists ? form["Resources"] : outerResources;
        var key = (form.Object!.Number, resources.Token);
        return _forms.TryGetValue(key, out Drawn? known) ? known : _forms[key] = Read(form, resources, depth);
    }

    /// <summary>An operation's operands may stand in the stream before its own.</summary>
    private IEnumerable<(string Name, List<IToken> Operands)> OperationsOf(PdfValue contents, Drawn drawn)
    {
        var operands = new List<IToken>();
        foreach (PdfValue stream in contents.Items.Where(item => item.IsStream))
        {
            PdfLexer? lexer = null;
            while (!_damaged.Contains(stream.Object!.Number) && NextToken(stream, ref lexer) is { } next)
            {
                if (next is OperatorToken operation)
                    yield return (operation.Data, operands);
                if (next is OperatorToken || operands.Count == MostOperands)
                    operands.Clear();
                if (next is not OperatorToken)
                    operands.Add(next);
            }

            drawn.IsWhole &= !_damaged.Contains(stream.Object!.Number);
        }
    }

    /// <summary>Viewers show a page as far as its content goes, so damage there does not fail the file.</summary>
    private IToken? NextToken(PdfValue stream, ref PdfLexer? lexer)
    {
        token.ThrowIfCancellationRequested();
        try
        {
            lexer ??= new PdfLexer(objects.Unpack(stream));
            return lexer.Next();
        }
        catch (TvException error) when (PdfFile.IsAboutData(error))
        {
            _damaged.Add(stream.Object!.Number);
            return null;
        }
    }
}
