namespace TvDenoise.Codecs.Tiff;

/// <summary>A code word and what it stands for. Of length 0 where there is none.</summary>
internal readonly record struct FaxCode(int Word, int Length, int Meaning)
{
    public static FaxCode Parse(string bits, int meaning) =>
        new(Convert.ToInt32(bits, 2), bits.Length, meaning);
}

/// <summary>The code words of ITU-T T.4, which Group 4 (T.6) uses too.</summary>
internal static class FaxCodes
{
    public const int LongestWord = 13;

    /// <summary>A run is coded as multiples of this, and then as what is left.</summary>
    public const int MakeUpStep = 64;

    public const int LongestMakeUp = 2560;

    /// <summary>The modes from -3 to 3 are vertical: a change lies so far from the one above.</summary>
    public const int FarthestVertical = 3;

    public const int PassMode = 4;
    public const int HorizontalMode = 5;

    // The runs from 0 to 63, and then the multiples of 64. From 1792 on, both colours share them.
    private const string WhiteWords = """
        00110101 000111 0111 1000 1011 1100 1110 1111 10011 10100 00111 01000 001000
        000011 110100 110101 101010 101011 0100111 0001100 0001000 0010111 0000011
        0000100 0101000 0101011 0010011 0100100 0011000 00000010 00000011 00011010
        00011011 00010010 00010011 00010100 00010101 00010110 00010111 00101000 00101001
        00101010 00101011 00101100 00101101 00000100 00000101 00001010 00001011 01010010
        01010011 01010100 01010101 00100100 00100101 01011000 01011001 01011010 01011011
        01001010 01001011 00110010 00110011 00110100 11011 10010 010111 0110111 00110110
        00110111 01100100 01100101 01101000 01100111 011001100 011001101 011010010
        011010011 011010100 011010101 011010110 011010111 011011000 011011001 011011010
        011011011 010011000 010011001 010011010 011000 010011011
        """;

    private const string BlackWords = """
        0000110111 010 11 10 011 0011 0010 00011 000101 000100 0000100 0000101 0000111
        00000100 00000111 000011000 0000010111 0000011000 0000001000 00001100111
        00001101000 00001101100 00000110111 00000101000 00000010111 00000011000
        000011001010 000011001011 000011001100 000011001101 000001101000 000001101001
        000001101010 000001101011 000011010010 000011010011 000011010100 000011010101
        000011010110 000011010111 000001101100 000001101101 000011011010 000011011011
        000001010100 000001010101 000001010110 000001010111 000001100100 000001100101
        000001010010 000001010011 000000100100 000000110111 000000111000 000000100111
        000000101000 000001011000 000001011001 000000101011 000000101100 000001011010
        000001100110 000001100111 0000001111 000011001000 000011001001 000001011011
        000000110011 000000110100 000000110101 0000001101100 0000001101101 0000001001010
        0000001001011 0000001001100 0000001001101 0000001110010 0000001110011
        0000001110100 0000001110101 0000001110110 0000001110111 0000001010010
        0000001010011 0000001010100 0000001010101 0000001011010 0000001011011
        0000001100100 0000001100101
        """;

    private const string LongWords = """
        00000001000 00000001100 00000001101 000000010010 000000010011 000000010100
        000000010101 000000010110 000000010111 000000011100 000000011101 000000011110
        000000011111
        """;

    private const string ModeWords = "0000010 000010 010 1 011 000011 0000011 0001 001";

    public static FaxCode EndOfLine { get; } = FaxCode.Parse("000000000001", 0);

    /// <summary>For white and for black, in the order of their runs.</summary>
    public static FaxCode[][] Runs { get; } = [RunCodes(WhiteWords), RunCodes(BlackWords)];

    /// <summary>From the vertical mode -3 on.</summary>
    public static FaxCode[] Modes { get; } =
        [.. Split(ModeWords).Select((bits, index) => FaxCode.Parse(bits, index - FarthestVertical))];

    /// <summary>For each value of the next so many bits, the code that they start with.</summary>
    public static FaxCode[] ByPrefix(FaxCode[] codes, int bits)
    {
        var table = new FaxCode[1 << bits];
        foreach (FaxCode code in codes)
        {
            int spareBits = bits - code.Length;
            table.AsSpan(code.Word << spareBits, 1 << spareBits).Fill(code);
        }

        return table;
    }

    private static FaxCode[] RunCodes(string words)
    {
        static int RunAt(int index) =>
            index < MakeUpStep ? index : (index - MakeUpStep + 1) * MakeUpStep;
        IEnumerable<string> all = Split(words).Concat(Split(LongWords));
        return [.. all.Select((bits, index) => FaxCode.Parse(bits, RunAt(index)))];
    }

    private static string[] Split(string words) =>
        words.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
}
