namespace TvDenoise.Codecs.Jpeg;

/// <summary>The step of each coefficient of a block, in zigzag order.</summary>
internal sealed class QuantizationTable(int[] steps)
{
    public const int Luminance = 0;
    public const int Chrominance = 1;

    private const int Side = JpegFrame.BlockSide;
    private const int BestQuality = 100;

    /// <summary>The quality at which the examples are used unscaled.</summary>
    private const int ExampleQuality = 50;

    /// <summary>Tables K.1 and K.2 of ITU-T T.81, row by row.</summary>
    private static readonly byte[][] Examples =
    [
        [
            16, 11, 10, 16, 24, 40, 51, 61,
            12, 12, 14, 19, 26, 58, 60, 55,
            14, 13, 16, 24, 40, 57, 69, 56,
            14, 17, 22, 29, 51, 87, 80, 62,
            18, 22, 37, 56, 68, 109, 103, 77,
            24, 35, 55, 64, 81, 104, 113, 92,
            49, 64, 78, 87, 103, 121, 120, 101,
            72, 92, 95, 98, 112, 100, 103, 99,
        ],
        [
            17, 18, 24, 47, 99, 99, 99, 99,
            18, 21, 26, 66, 99, 99, 99, 99,
            24, 26, 56, 99, 99, 99, 99, 99,
            47, 66, 99, 99, 99, 99, 99, 99,
            99, 99, 99, 99, 99, 99, 99, 99,
            99, 99, 99, 99, 99, 99, 99, 99,
            99, 99, 99, 99, 99, 99, 99, 99,
            99, 99, 99, 99, 99, 99, 99, 99,
        ],
    ];

    /// <summary>For each place in zigzag order, the place in the block row by row.</summary>
    public static int[] Zigzag { get; } =
        [.. Enumerable.Range(0, JpegFrame.BlockLength).OrderBy(Diagonal).ThenBy(AlongDiagonal)];

    public int[] Steps => steps;

    /// <summary>An example table, scaled on libjpeg's scale of quality from 1 to 100.</summary>
    /// <param name="kind"><see cref="Luminance"/> or <see cref="Chrominance"/>.</param>
    public static QuantizationTable ForQuality(int kind, int quality)
    {
        int percent = quality < ExampleQuality ? 5000 / quality : 2 * (BestQuality - quality);
        int Scale(int place) => Math.Clamp(((Examples[kind][place] * percent) + 50) / 100, 1, byte.MaxValue);
        return new QuantizationTable(Array.ConvertAll(Zigzag, Scale));
    }

    /// <summary>
    /// The inverse of <see cref="ForQuality"/>, by the mean ratio of the steps to the
    /// example's.
    /// </summary>
    public int EstimateQuality(int kind)
    {
        if (Array.TrueForAll(steps, step => step == 1))
            return BestQuality;
        double PercentAt(int place, int index) => 100.0 * steps[index] / Examples[kind][place];
        double percent = Zigzag.Select(PercentAt).Average();
        double quality = percent > 100 ? 5000 / percent : BestQuality - (percent / 2);
        return Math.Clamp((int)Math.Round(quality), 1, BestQuality);
    }

    public JpegSegment ToSegment(int slot)
    {
        int stepLength = steps.Max() > byte.MaxValue ? 2 : 1;
        IEnumerable<byte> values = steps.SelectMany(step => Bytes.Big(step, stepLength));
        return new JpegSegment(JpegMarker.QuantizationTables, [Nibbles.Join(stepLength - 1, slot), .. values]);
    }

    private static int Diagonal(int place) => (place / Side) + (place % Side);

    /// <summary>Odd diagonals run down, and even ones up.</summary>
    private static int AlongDiagonal(int place) => Diagonal(place) % 2 == 1 ? place : -place;
}
