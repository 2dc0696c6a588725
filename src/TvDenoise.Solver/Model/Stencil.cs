namespace TvDenoise.Solver;

/// <summary>The step to one of a pair of opposite neighbours: always the one that comes later in row-major order.</summary>
internal readonly record struct Direction(int X, int Y, int Z, double Weight)
{
    public double Length => Math.Sqrt((X * X) + (Y * Y) + (Z * Z));

    /// <summary>The distance between the two pixels in a plane's samples.</summary>
    public int Offset(Plane plane) => X + (plane.Width * (Y + (plane.Height * Z)));

    /// <summary>Whether the pixels of a row, counted through all pages, have a row of neighbours this way.</summary>
    public bool Leaves(Plane plane, int row) => (row % plane.Height) + Y < plane.Height && (row / plane.Height) + Z < plane.Depth;

    /// <summary>The columns that have a neighbour this way.</summary>
    public (int First, int End) Columns(Plane plane) => (Math.Max(0, -X), plane.Width - Math.Max(0, X));
}

/// <summary>Which pixels are neighbours, and the weight of each pair.</summary>
internal sealed class Stencil
{
    private Stencil(Direction[] directions) => Directions = directions;

    /// <summary>One for each pair of opposite neighbours; in a flat stencil, in order of angle.</summary>
    public Direction[] Directions { get; }

    /// <summary>The factor on Beta that makes a flat stencil smooth as much as one with Cauchy-Crofton weights.</summary>
    public double BetaFactor => Math.PI / 2 / Directions.Sum(direction => direction.Weight * direction.Length);

    public static Stencil Flat(int neighbors, Weighting weighting)
    {
        (int X, int Y)[] steps = neighbors switch
        {
            4 => [(1, 0), (0, 1)],
            8 => [(1, 0), (1, 1), (0, 1), (-1, 1)],
            16 => [(1, 0), (2, 1), (1, 1), (1, 2), (0, 1), (-1, 2), (-1, 1), (-2, 1)],
            _ => throw new ArgumentOutOfRangeException(nameof(neighbors), neighbors, "A pixel has 4, 8 or 16 neighbours."),
        };
        if (weighting == Weighting.DarbonSigelle && neighbors != 8)
            throw new ArgumentException("The DarbonSigelle weights are defined for 8 neighbours only.", nameof(weighting));

        var directions = new Direction[steps.Length];
        for (int index = 0; index < steps.Length; index++)
            directions[index] = new Direction(steps[index].X, steps[index].Y, 0, 0);
        var stencil = new Stencil(directions);
        for (int index = 0; index < steps.Length; index++)
        {
            double length = directions[index].Length;
            directions[index] = directions[index] with
            {
                Weight = weighting switch
                {
                    Weighting.CauchyCrofton => stencil.Angle(index) / (2 * length),
                    Weighting.Unit => 1 / length,
                    Weighting.DarbonSigelle => length == 1 ? 0.26 : 0.19,
                    _ => throw new ArgumentOutOfRangeException(nameof(weighting)),
                },
            };
        }

        return stencil;
    }

    /// <summary>Six neighbours, with pages <paramref name="spacing"/> pixel widths apart.</summary>
    public static Stencil Volume(Weighting weighting, double spacing)
    {
        Direction[] flat = Flat(4, weighting).Directions;
        return new([.. flat, new Direction(0, 0, 1, flat[0].Weight / spacing)]);
    }

    /// <summary>Half the angle between the two directions that flank this one in a flat stencil.</summary>
    public double Angle(int direction)
    {
        int count = Directions.Length;
        return (Between(Directions[(direction + count - 1) % count], Directions[direction])
            + Between(Directions[direction], Directions[(direction + 1) % count])) / 2;

        // From the two products alone, so that mirrored directions get the very same weight.
        static double Between(Direction a, Direction b) =>
            Math.Atan2(Math.Abs((a.X * b.Y) - (a.Y * b.X)), Math.Abs((a.X * b.X) + (a.Y * b.Y)));
    }
}
