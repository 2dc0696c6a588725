namespace TvDenoise.Imaging;

/// <summary>One pass over a noisy plane, a tile at a time. Its result is the pilot of the next.</summary>
internal abstract class TileFilter
{
    /// <summary>How far beyond a tile it reads.</summary>
    public abstract int Margin { get; }

    /// <summary>
    /// The share of the pilot that stays in the result. The two err differently, so a blend errs
    /// less.
    /// </summary>
    public float PilotShare { get; init; }

    /// <summary>Adds what it has filtered to the tile's sums, and the weights of that to its weights.</summary>
    public abstract void Apply(FilterTile tile, VarianceGrid variances);
}
