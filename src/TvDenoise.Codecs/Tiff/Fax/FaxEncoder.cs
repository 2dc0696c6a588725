using System.Runtime.CompilerServices;
using static TvDenoise.Codecs.Tiff.FaxCodes;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Encodes one strip as Group 4, or as Group 3 in one dimension.</summary>
/// <remarks>The names a0, a1, a2, b1 and b2 are those of ITU-T T.4.</remarks>
internal sealed class FaxEncoder
{
    private readonly int _width;
    private readonly List<byte> _packed = [];
    private readonly FaxCode[][] _runs = Runs;
    private readonly FaxCode[] _modes = Modes;
    private int _pending;
    private int _pendingBits;

    private FaxEncoder(int width) => _width = width;

    /// <param name="samples">Rows of bits, in which 1 is black.</param>
    public static byte[] Encode(Compression compression, byte[] samples, int width, int rows)
    {
        var encoder = new FaxEncoder(width);
        var line = new FaxLine(width, width);
        var above = new FaxLine(width, width);
        above.End();
        int rowLength = samples.Length / rows;
        for (int row = 0; row < rows; row++)
        {
            line.ReadFrom(samples.AsSpan(row * rowLength, rowLength));
            if (compression == Compression.Group4)
                encoder.PutAgainstAbove(line, above);
            else
                encoder.PutRuns(line);
            (line, above) = (above, line);
        }

        return encoder.Finish(compression);
    }

    private byte[] Finish(Compression compression)
    {
        if (compression == Compression.Group4)
        {
            Put(EndOfLine);
            Put(EndOfLine);
        }

        Put(new FaxCode(Word: 0, Length: -_pendingBits & 7, Meaning: 0));
        return [.. _packed];
    }

    [MethodImpl(Jit.Hot)]
    private void PutRuns(FaxLine line)
    {
        Put(EndOfLine);
        int a0 = 0;
        for (int index = 0; a0 < _width; index++)
        {
            PutRun(line[index] - a0, color: index & 1);
            a0 = line[index];
        }
    }

    [MethodImpl(Jit.Hot)]
    private void PutAgainstAbove(FaxLine line, FaxLine above)
    {
        int a0 = -1;
        int a1Index = 0;
        int passed = 0;
        while (a0 < _width)
        {
            int color = a1Index & 1;
            int a1 = line[a1Index];
            int b1Index = above.FindChangeFrom(color, a0, ref passed);
            int b1 = above[b1Index];
            int b2 = above[b1Index + 1];
            if (b2 < a1)
            {
                PutMode(PassMode);
                a0 = b2;
            }
            else if (Math.Abs(a1 - b1) <= FarthestVertical)
            {
                PutMode(a1 - b1);
                a0 = a1;
                a1Index++;
            }
            else
            {
                int a2 = line[a1Index + 1];
                PutMode(HorizontalMode);
                PutRun(a1 - Math.Max(a0, 0), color);
                PutRun(a2 - a1, 1 - color);
                a0 = a2;
                a1Index += 2;
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void PutMode(int mode) => Put(_modes[mode + FarthestVertical]);

    [MethodImpl(Jit.Hot)]
    private void PutRun(int run, int color)
    {
        FaxCode[] codes = _runs[color];
        while (run >= MakeUpStep)
        {
            int steps = Math.Min(run, LongestMakeUp) / MakeUpStep;
            Put(codes[MakeUpStep - 1 + steps]);
            run -= steps * MakeUpStep;
        }

        Put(codes[run]);
    }

    [MethodImpl(Jit.Inline)]
    private void Put(FaxCode code)
    {
        _pending = (_pending << code.Length) | code.Word;
        _pendingBits += code.Length;
        while (_pendingBits >= 8)
        {
            _pendingBits -= 8;
            _packed.Add((byte)(_pending >> _pendingBits));
        }
    }
}
