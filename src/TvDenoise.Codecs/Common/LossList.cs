using System.Collections;

namespace TvDenoise.Codecs;

/// <summary>Sentences on what a file has and its pages do not, each once. Any thread may add.</summary>
internal sealed class LossList : IReadOnlyList<string>
{
    private readonly object _gate = new();

    // Replaced and never changed, so that readers need no lock.
    private volatile string[] _losses = [];

    public int Count => _losses.Length;

    public string this[int index] => _losses[index];

    public void Add(string loss)
    {
        lock (_gate)
        {
            if (Array.IndexOf(_losses, loss) < 0)
                _losses = [.. _losses, loss];
        }
    }

    public IEnumerator<string> GetEnumerator() => _losses.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
