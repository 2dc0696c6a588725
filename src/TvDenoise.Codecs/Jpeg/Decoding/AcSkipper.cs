using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs.Jpeg;

/// <summary>Finds the end of a block's AC codes without working out their values.</summary>
/// <remarks>This is the one part of decoding that no second thread can help with.</remarks>
internal sealed class AcSkipper(HuffmanLookup table)
{
    // A step is one number, so that one addition follows it:
    // the places that it advances, above the bits that it takes.
    private const int Place = 1 << 16;
    private const int BitsMask = Place - 1;
    private const int BlockEnd = JpegFrame.BlockLength * Place;

    /// <summary>Further than any run can overshoot, so the two can be told apart.</summary>
    private const int EndOfBlockStep = 4 * BlockEnd;

    private readonly int[] _shortSteps = Array.ConvertAll(table.ShortCodes, StepOf);

    /// <returns>The bits that the codes take.</returns>
    [MethodImpl(Jit.Hot)]
    public int Measure(byte[] bytes, long start)
    {
        int[] shortSteps = _shortSteps;
        int progress = Place;
        while (progress < BlockEnd)
        {
            // One window is enough for two codes, and loading it is the slow part.
            ulong window = ScanData.WindowAt(bytes, start + (progress & BitsMask));
            int step = StepAt(window, shortSteps);
            progress += step;
            if (progress < BlockEnd)
                progress += StepAt(window << (step & 63), shortSteps);
        }

        bool overshoots = progress is >= BlockEnd + Place and < EndOfBlockStep;
        Fail.Unless(!overshoots, ScanReader.BreaksOff);
        return progress & BitsMask;
    }

    private static int StepOf(HuffmanCode code)
    {
        if (code.Length == 0)
            return 0;
        if (code.Symbol == HuffmanTable.EndOfBlock)
            return EndOfBlockStep + code.Length;

        var (zeros, size) = Nibbles.Split(code.Symbol);
        bool isLawful = size > 0 || code.Symbol == HuffmanTable.SixteenZeros;
        return isLawful ? ((zeros + 1) * Place) + code.Length + size : BlockEnd;
    }

    [MethodImpl(Jit.Inline)]
    private int StepAt(ulong window, int[] shortSteps)
    {
        int step = shortSteps[window >> (64 - HuffmanLookup.ShortBits)];
        return step != 0 ? step : StepOf(table.Find(window));
    }
}
