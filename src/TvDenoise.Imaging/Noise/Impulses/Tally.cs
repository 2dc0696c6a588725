namespace TvDenoise.Imaging;

/// <summary>
/// What was counted in a part of the page. A calm sample is one whose eight neighbours are
/// alike.
/// </summary>
internal sealed class Tally
{
    public long Calm { get; set; }

    /// <summary>The calm samples that are unlike those neighbours, and as sharp as one pixel.</summary>
    public int Lone { get; set; }

    /// <summary>Those of them that are brighter than their neighbours.</summary>
    public int Bright { get; set; }

    /// <summary>The sum of their squared heights, in levels.</summary>
    public double LonePower { get; set; }

    /// <summary>The same for those that light up their neighbours, as stars do.</summary>
    public double StarPower { get; set; }

    /// <summary>The lone samples with something else two pixels away.</summary>
    public int LoneInCompany { get; set; }

    /// <summary>Where each lone sample lies within the period that ordered dithering would have.</summary>
    public List<int> Phases { get; } = [];

    /// <summary>Calm samples taken blindly, to compare the lone ones with.</summary>
    public int Controls { get; set; }

    public int ControlsInCompany { get; set; }

    public double Rate => (double)Lone / Calm;

    /// <summary>The root mean square of the lone samples' heights, in levels.</summary>
    public double Height => Math.Sqrt(LonePower / Lone);

    public static Tally Sum(IEnumerable<Tally> parts)
    {
        var sum = new Tally();
        foreach (Tally part in parts)
        {
            sum.Calm += part.Calm;
            sum.Lone += part.Lone;
            sum.Bright += part.Bright;
            sum.LonePower += part.LonePower;
            sum.StarPower += part.StarPower;
            sum.LoneInCompany += part.LoneInCompany;
            sum.Phases.AddRange(part.Phases);
            sum.Controls += part.Controls;
            sum.ControlsInCompany += part.ControlsInCompany;
        }

        return sum;
    }
}
