using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>Lends arrays for planes until it is disposed. Fresh ones cost as much as a solve, so they pass from picture to picture.</summary>
internal sealed class PlaneBuffers(int length) : IDisposable
{
    private static readonly IdlePool<int[]> Idle = new(_ => { });

    private readonly List<int[]> _lent = [];

    /// <summary>The same array for the same number. Its contents are undefined at first.</summary>
    public int[] this[int number]
    {
        get
        {
            while (_lent.Count <= number)
                _lent.Add(Idle.Take(array => array.Length >= length) ?? Arrays.Uninitialized<int>(length));
            return _lent[number];
        }
    }

    public void Dispose() => _lent.ForEach(Idle.Return);
}
