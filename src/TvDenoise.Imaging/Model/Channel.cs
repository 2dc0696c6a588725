namespace TvDenoise.Imaging;

/// <summary>The samples of one colour or of alpha, in row-major order.</summary>
/// <remarks>They are never changed once made, so pictures share them.</remarks>
internal sealed class Channel
{
    private readonly ushort[]? _levels;

    public Channel(ushort[] levels) => _levels = levels;

    public Channel(double[] floats) => Floats = floats;

    /// <summary>For integers. Where there may be floats, use <see cref="Page.Levels"/>.</summary>
    public ushort[] Levels =>
        _levels ?? throw new InvalidOperationException("This channel holds floats.");

    public double[]? Floats { get; }

    public bool HasSamplesOf(Channel other) => Floats is { } floats
        ? floats.AsSpan().SequenceEqual(other.Floats)
        : Levels.AsSpan().SequenceEqual(other.Levels);
}
