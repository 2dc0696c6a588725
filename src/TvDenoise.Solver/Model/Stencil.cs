namespace TvDenoise.Solver;

/// <summary>Which pixels are neighbours, and the weight of each pair.</summary>
internal sealed class Stencil
{
    private const double DarbonSigelleStraight = 0.26;
    private const double DarbonSigelleDiagonal = 0.19;

    private Stencil(Direction[] directions) => Directions = directions;

    /// <summary>One for each pair of opposite neighbours; if flat, in order of angle.</summary>
    public Direction[] Directions { get; }

    /// <summary>
    /// The factor on Beta that makes a flat stencil smooth as much as Cauchy-Crofton weights do.
    /// </summary>
    public double BetaFactor =>
        Math.PI / 2 / Directions.Sum(direction => direction.Weight * direction.Length);

    public static Stencil Flat(int neighbors, Weighting weighting)
    {
        (int X, int Y)[] steps = neighbors switch
        {
            4 => [(1, 0), (0, 1)],
            8 => [(1, 0), (1, 1), (0, 1), (-1, 1)],
            16 => [(1, 0), (2, 1), (1, 1), (1, 2), (0, 1), (-1, 2), (-1, 1), (-2, 1)],
            _ => throw new ArgumentOutOfRangeException(
                nameof(neighbors), neighbors, "A pixel has 4, 8 or 16 neighbours."),
        };
        if (weighting == Weighting.DarbonSigelle && neighbors != 8)
        {
            throw new ArgumentException(
                "The DarbonSigelle weights are defined for 8 neighbours only.", nameof(weighting));
        }

        Direction[] directions = Array.ConvertAll(steps, step => new Direction(step.X, step.Y, 0, 0));
        var stencil = new Stencil(directions);
        for (int index = 0; index < directions.Length; index++)
            directions[index] = directions[index] with { Weight = stencil.WeightOf(index, weighting) };
        return stencil;
    }

    /// <summary>Six neighbours, with pages <paramref name="spacing"/> pixel widths apart.</summary>
    public static Stencil Volume(Weighting weighting, double spacing)
    {
        Direction[] flat = Flat(4, weighting).Directions;
        return new([.. flat, new Direction(0, 0, 1, flat[0].Weight / spacing)]);
    }

    /// <summary>Half the angle between the two directions that flank one of a flat stencil.</summary>
    public double Angle(int direction)
    {
        int count = Directions.Length;
        Direction before = Directions[(direction + count - 1) % count];
        Direction after = Directions[(direction + 1) % count];
        return (Between(before, Directions[direction]) + Between(Directions[direction], after)) / 2;
    }

    /// <summary>From the two products alone, so that mirrored directions weigh the very same.</summary>
    private static double Between(Direction a, Direction b)
    {
        int cross = (a.X * b.Y) - (a.Y * b.X);
        int dot = (a.X * b.X) + (a.Y * b.Y);
        return Math.Atan2(Math.Abs(cross), Math.Abs(dot));
    }

    private double WeightOf(int direction, Weighting weighting)
    {
        double length = Directions[direction].Length;
        return weighting switch
        {
            Weighting.CauchyCrofton => Angle(direction) / (2 * length),
            Weighting.Unit => 1 / length,
            Weighting.DarbonSigelle => length == 1 ? DarbonSigelleStraight : DarbonSigelleDiagonal,
            _ => throw new ArgumentOutOfRangeException(nameof(weighting)),
        };
    }
}
