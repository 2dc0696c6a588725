namespace TvDenoise.Imaging;

/// <summary>Lends arrays for planes until it is disposed. Their contents are undefined at first.</summary>
/// <remarks>Fresh ones cost as much as a solve, so they pass from picture to picture.</remarks>
internal sealed class PlaneBuffers(int length) : IDisposable
{
    private const int MostPlanes = 3;

    private static readonly IdlePool<int[]> Idle = new(_ => { });

    private readonly int[]?[] _observations = new int[MostPlanes][];
    private readonly int[]?[] _results = new int[MostPlanes][];

    /// <param name="place">Which of the planes that are solved together.</param>
    public int[] ForObservation(int place) => _observations[place] ??= Borrow();

    /// <param name="plane">Which of the page's planes.</param>
    public int[] ForResult(int plane) => _results[plane] ??= Borrow();

    public void Dispose()
    {
        foreach (int[] buffer in _observations.Concat(_results).OfType<int[]>())
            Idle.Return(buffer);
    }

    private int[] Borrow() =>
        Idle.Take(array => array.Length >= length) ?? Arrays.Uninitialized<int>(length);
}
