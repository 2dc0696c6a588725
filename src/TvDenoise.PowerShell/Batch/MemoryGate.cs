using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>Lets pictures start only while their memory fits together. One alone always may.</summary>
internal sealed class MemoryGate
{
    /// <summary>The rest is for garbage that has not been collected yet.</summary>
    private const double UsableShare = 0.6;

    private readonly object _lock = new();
    private double _reserved;
    private int _holders;

    public void Enter(double bytes, CancellationToken token)
    {
        lock (_lock)
        {
            while (_holders > 0 && _reserved + bytes > UsableShare * MachineMemory.Available)
            {
                Monitor.Wait(_lock, 100);
                token.ThrowIfCancellationRequested();
            }

            (_reserved, _holders) = (_reserved + bytes, _holders + 1);
        }
    }

    public void Leave(double bytes)
    {
        lock (_lock)
        {
            (_reserved, _holders) = (_reserved - bytes, _holders - 1);
            Monitor.PulseAll(_lock);
        }
    }
}
