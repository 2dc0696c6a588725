using static TvDenoise.Imaging.Statistics;

namespace TvDenoise.Imaging;

/// <summary>Tells impulses from a picture's own dots: they fall evenly, and take no notice of what is near.</summary>
internal static class ImpulseFinder
{
    // An impulse stands out from the grain, from the picture's contrast, from what photons pile up by
    // chance, and from the file's rounding.
    private const double FarSigmas = 4;
    private const double FarShareOfContrast = 0.1;
    private const double FarPhotons = 8;
    private const int FarLevels = 16;

    /// <summary>Fewer are believed only when they lie far outside the range of the picture.</summary>
    private const int FewestImpulses = 5;

    // Dots in more of the calm places than this are a pattern.
    private const double HighestRate = 0.45;
    private const double HighestRateOfSpecks = 0.25;

    /// <summary>Cells are joined until they expect this many impulses.</summary>
    private const int ImpulsesPerCell = 8;

    /// <summary>A cell with this many times more or fewer than the median cell is crowded or bare.</summary>
    private const double Unevenness = 3;

    private const double MostBareShare = 0.2;

    // Blank paper is this share of the cells, or as many as expect enough impulses: to see that they
    // are there, or to measure their rate.
    private const double BlankShare = 0.15;
    private const int CountToSee = 8;
    private const int CountToMeasure = 150;

    /// <summary>What is under this share of the usual impulse is left to the grain.</summary>
    private const double LeastHeightShare = 0.25;

    /// <param name="photon">What one photon adds to a sample, in levels. 0 for other grain.</param>
    public static ImpulseNoise? Find(IReadOnlyList<QuantizedPage> pages, double photon, Workers workers)
    {
        Page page = pages[0].Page;
        if (Math.Min(page.Width, page.Height) < NoiseSpectrum.Side)
            return null;
        var tones = new ToneSample(pages);
        int far = Far(tones, photon, page.Type.MaxLevel);
        Tally[] cells = ImpulseCensus.Take(pages, far, workers);
        var all = Tally.Sum(cells);
        bool areGlaring = all.Height >= 2 * Math.Max(tones.Contrast, far);
        if (all.Lone < (areGlaring ? 1 : FewestImpulses) || EvenPart(Join(cells, all.Lone)) is not { } even)
            return null;

        bool arePattern = even.Rate > (tones.HasTwoTones ? HighestRateOfSpecks : HighestRate);
        bool areLight = even.StarPower > even.LonePower || AreSinglePhotons(even, tones);
        bool spareBlankPaper = Blankest(cells, CountToSee / even.Rate).Rate < even.Rate / Unevenness;
        bool areDithering = KeepTheirDistance(even) || KeepStep(even);
        if (arePattern || areLight || spareBlankPaper || areDithering || SeekCompany(even))
            return null;

        // Print in two tones has lone dots of its own, so its specks are counted on blank paper.
        double rate = even.Rate;
        if (tones.HasTwoTones)
            rate = Math.Min(rate, Blankest(cells, CountToMeasure / rate).Rate);
        return new ImpulseNoise(rate, rate * Square(even.Height * Page.White / page.Type.MaxLevel), far)
        {
            OwnDots = (all.Rate / rate) - 1,
            LeastHeight = Math.Max(far, LeastHeightShare * even.Height),
            AreSpecks = tones.HasTwoTones,
        };
    }

    private static int Far(ToneSample tones, double photon, int white)
    {
        double far = Math.Max(FarSigmas * tones.Sigma, FarShareOfContrast * tones.Contrast);
        far = Math.Max(far, Math.Min(FarPhotons * photon, white));
        return Math.Max((int)far, Math.Min(FarLevels, white / 2));
    }

    /// <returns>The cells of a coarser grid, less those with too few calm places to tell anything.</returns>
    private static Tally[] Join(Tally[] cells, int impulses)
    {
        const int Fine = ImpulseCensus.CellsAcross;
        int coarse = Math.Clamp((int)Math.Sqrt(impulses / ImpulsesPerCell), 1, Fine);
        (int Column, int Row) Place(int cell) => (cell % Fine * coarse / Fine, cell / Fine * coarse / Fine);
        var groups = Enumerable.Range(0, cells.Length).GroupBy(Place, cell => cells[cell]);
        Tally[] joined = [.. groups.Select(Tally.Sum)];
        double meanCalm = joined.Average(cell => cell.Calm);
        return Array.FindAll(joined, cell => cell.Calm > meanCalm / 10);
    }

    /// <returns>The sum of the cells that are not crowded; or null if too many are bare.</returns>
    private static Tally? EvenPart(Tally[] cells)
    {
        double usualRate = Median(cells.Select(cell => cell.Rate));
        bool IsCrowded(Tally cell) => cell.Lone > (Unevenness * usualRate * cell.Calm) + FewestImpulses;
        bool IsBare(Tally cell) => cell.Lone * Unevenness < (usualRate * cell.Calm) - 1;
        bool fallEvenly = usualRate > 0 && cells.Count(IsBare) <= MostBareShare * cells.Length;
        return fallEvenly ? Tally.Sum(cells.Where(cell => !IsCrowded(cell))) : null;
    }

    private static Tally Blankest(Tally[] cells, double leastCalm)
    {
        // Each speck takes its eight neighbours out of the calm, which must not count against its cell.
        Tally[] blankestFirst = [.. cells.OrderByDescending(cell => cell.Calm + (8L * cell.Lone))];
        int count = (int)(BlankShare * cells.Length);
        while (count < cells.Length && blankestFirst.Take(count).Sum(cell => cell.Calm) < leastCalm)
            count++;
        return Tally.Sum(blankestFirst.Take(count));
    }

    /// <summary>Photons whose law a gamma has bent. They are many, all bright, and lower than salt would be.</summary>
    private static bool AreSinglePhotons(Tally tally, ToneSample tones)
    {
        const double LeastRate = 0.002;
        const double LeastBrightShare = 0.95;
        const double MostShareOfContrast = 0.5;
        return tally.Rate >= LeastRate
            && tally.Bright >= LeastBrightShare * tally.Lone
            && tally.Height < MostShareOfContrast * tones.Contrast;
    }

    /// <summary>Dithered dots have fewer others two pixels away than chance would put there.</summary>
    private static bool KeepTheirDistance(Tally tally)
    {
        const int PixelsInRing = 16;
        const double LeastShareOfChance = 0.85;
        double byChance = tally.Lone * (1 - Math.Pow(1 - tally.Rate, PixelsInRing));
        return tally.LoneInCompany < AtLeast(LeastShareOfChance * byChance);
    }

    /// <summary>The dots of ordered dithering share a place in its period far more often than chance has it.</summary>
    private static bool KeepStep(Tally tally)
    {
        const double LeastTimesChance = 2;
        const int FewestPairs = 50;
        static double Pairs(double count) => count * (count - 1) / 2;
        double inStep = tally.Phases.GroupBy(phase => phase).Sum(phase => Pairs(phase.Count()));
        return inStep > FewestPairs + (LeastTimesChance * Pairs(tally.Lone) / Square(ImpulseCensus.Period));
    }

    /// <summary>Punctuation stays by its letters, so it is alone less often than other calm places are.</summary>
    private static bool SeekCompany(Tally tally)
    {
        const double LeastShareOfControls = 0.7;
        double controlsAlone = AtLeast(tally.Controls - tally.ControlsInCompany);
        double byChance = tally.Lone * controlsAlone / Math.Max(1, tally.Controls);
        return tally.Lone - tally.LoneInCompany < AtLeast(LeastShareOfControls * byChance);
    }

    /// <summary>Two standard deviations under a count.</summary>
    private static double AtLeast(double count) => Math.Max(0, count - (2 * Math.Sqrt(count)));
}
