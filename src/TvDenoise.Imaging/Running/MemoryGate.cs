namespace TvDenoise.Imaging;

/// <summary>Lets calls start only while their memory fits together. One alone always may.</summary>
/// <remarks>There is one gate for the process, as there is one memory.</remarks>
internal static class MemoryGate
{
    /// <summary>The rest is for garbage that has not been collected yet.</summary>
    private const double UsableShare = 0.6;

    private const int PollMilliseconds = 100;

    private static readonly object Lock = new();
    private static double _reserved;
    private static int _holders;

    public static double Usable => UsableShare * MachineMemory.Available;

    public static void Enter(double bytes, CancellationToken token)
    {
        lock (Lock)
        {
            while (_holders > 0 && _reserved + bytes > Usable)
            {
                Monitor.Wait(Lock, PollMilliseconds);
                token.ThrowIfCancellationRequested();
            }

            _reserved += bytes;
            _holders++;
        }
    }

    public static void Leave(double bytes)
    {
        lock (Lock)
        {
            _reserved -= bytes;
            _holders--;
            Monitor.PulseAll(Lock);
        }
    }
}
