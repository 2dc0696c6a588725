using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>YCbCr as the tags define it, and not as a JPEG stream does.</summary>
/// <remarks>Outside JPEG it is stored in units: a block of brightness samples, then one Cb and one Cr.</remarks>
internal static class YCbCr
{
    private const int ChromaPerUnit = 2;
    private const double ChromaRange = 127;

    /// <summary>The shares of red, green and blue in brightness, by ITU-R BT.601.</summary>
    private static readonly double[] UsualCoefficients = [0.299, 0.587, 0.114];

    /// <summary>The codes of the two ends of Y, Cb and Cr.</summary>
    private static readonly double[] UsualReference = [0, 255, 128, 255, 128, 255];

    /// <summary>The pixels across and down that share their Cb and Cr.</summary>
    public static (int Across, int Down) UnitOf(TiffDirectory tags)
    {
        if (tags.Numbers(Tag.YCbCrSubsampling, 2) is not [var across, var down])
            return (2, 2);
        Fail.Unless(across is 1 or 2 or 4 && down is 1 or 2 or 4, "its YCbCr subsampling is invalid");
        return ((int)across, (int)down);
    }

    public static bool IsQuarterChroma(TiffDirectory tags) => tags.Numbers(Tag.YCbCrSubsampling, 2) is [] or [2, 2];

    /// <summary>Sets the tags of JPEG's own YCbCr, with square units of this side.</summary>
    public static void Describe(TiffDirectory tags, int unit)
    {
        long[] ratios = [.. UsualReference.SelectMany(end => new[] { (long)end, 1 })];
        tags.Set(Tag.YCbCrSubsampling, TiffEntry.Short, unit, unit);
        tags.Set(Tag.ReferenceBlackWhite, TiffEntry.Rational, ratios);
    }

    /// <summary>Whether the tags give the samples of an old-style JPEG another meaning than JPEG's own.</summary>
    public static bool OverrulesJpeg(TiffDirectory tags)
    {
        const double LargestRounding = 0.002;
        double[] reference = ReferenceOf(tags);
        bool hasOtherShares = SharesOf(tags).Zip(UsualCoefficients, (one, usual) => Math.Abs(one - usual))
            .Any(difference => difference > LargestRounding);

        // JPEG has no negative samples, so ends that put grey at 0 are those of RGB, copied by mistake.
        bool isCredible = reference[2] > 0 && reference[4] > 0;
        return isCredible && (hasOtherShares || !reference.SequenceEqual(UsualReference));
    }

    public static void RequireKnown(TiffLayout layout)
    {
        if (layout.Type != SampleType.Unsigned(8) || layout.Samples != 3)
            throw Fail.Unsupported($"TIFF in YCbCr with {layout.Samples} {layout.Type} channels");
        bool isSubsampled = UnitOf(layout.Tags) != (1, 1);
        if (isSubsampled && (layout.IsPlanar || layout.Predictor != TiffPredictor.None))
            throw Fail.Unsupported("TIFF in subsampled YCbCr with planes or a predictor");
    }

    public static long StoredLength(TiffLayout layout, int rows)
    {
        var (across, down) = UnitOf(layout.Tags);
        return Units(layout.ChunkWidth, across) * Units(rows, down) * ((across * down) + ChromaPerUnit);
    }

    /// <summary>A chunk's rows with all three samples for every pixel.</summary>
    public static byte[] Upsample(TiffLayout layout, byte[] units, int rows)
    {
        var (across, down) = UnitOf(layout.Tags);
        int lumaPerUnit = across * down;
        long unitsPerRow = Units(layout.ChunkWidth, across);
        var samples = new byte[layout.RowLength * rows];
        for (int y = 0, to = 0; y < rows; y++)
        {
            for (int x = 0; x < layout.ChunkWidth; x++)
            {
                long unit = ((y / down * unitsPerRow) + (x / across)) * (lumaPerUnit + ChromaPerUnit);
                samples[to++] = units[unit + (y % down * across) + (x % across)];
                samples[to++] = units[unit + lumaPerUnit];
                samples[to++] = units[unit + lumaPerUnit + 1];
            }
        }

        return samples;
    }

    /// <summary>Turns three channels that were just decoded into red, green and blue.</summary>
    public static void ConvertInPlace(TiffDirectory tags, Channel[] channels)
    {
        double[] shares = SharesOf(tags);
        double[] reference = ReferenceOf(tags);
        double[] lumaOf = Decoding(reference[0], reference[1], byte.MaxValue);
        double[] cbOf = Decoding(reference[2], reference[3], ChromaRange);
        double[] crOf = Decoding(reference[4], reference[5], ChromaRange);

        ushort[] first = channels[0].Levels;
        ushort[] second = channels[1].Levels;
        ushort[] third = channels[2].Levels;
        for (int pixel = 0; pixel < first.Length; pixel++)
        {
            double luma = lumaOf[first[pixel]];
            double red = luma + (crOf[third[pixel]] * (2 - (2 * shares[0])));
            double blue = luma + (cbOf[second[pixel]] * (2 - (2 * shares[2])));
            double green = (luma - (shares[0] * red) - (shares[2] * blue)) / shares[1];
            first[pixel] = ToLevel(red);
            second[pixel] = ToLevel(green);
            third[pixel] = ToLevel(blue);
        }
    }

    private static double[] SharesOf(TiffDirectory tags) =>
        tags.Ratios(Tag.YCbCrCoefficients, 3) is [> 0, > 0, > 0] stated ? stated : UsualCoefficients;

    private static double[] ReferenceOf(TiffDirectory tags) =>
        tags.Ratios(Tag.ReferenceBlackWhite, 6) is [_, > 0, _, > 0, _, > 0] stated ? stated : UsualReference;

    private static long Units(long pixels, int unit) => (pixels + unit - 1) / unit;

    private static double[] Decoding(double zero, double full, double range)
    {
        Fail.Unless(full > zero, "its YCbCr reference black and white are invalid");
        return [.. Enumerable.Range(0, 256).Select(code => (code - zero) * range / (full - zero))];
    }

    private static ushort ToLevel(double value) => (ushort)Math.Clamp(value + 0.5, 0, byte.MaxValue);
}
