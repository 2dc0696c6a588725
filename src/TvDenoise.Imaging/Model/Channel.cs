namespace TvDenoise.Imaging;

/// <summary>The samples of one colour or of alpha, in row-major order. Never changed once made, so pictures share them.</summary>
internal sealed class Channel
{
    private readonly ushort[]? _levels;

    public Channel(ushort[] levels) => _levels = levels;

    public Channel(double[] floats) => Floats = floats;

    /// <summary>The samples of an integer channel. For one that may hold floats, use <see cref="Page.Levels"/>.</summary>
    public ushort[] Levels => _levels ?? throw new InvalidOperationException("This channel holds floats.");

    public double[]? Floats { get; }
}
