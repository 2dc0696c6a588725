namespace TvDenoise.Imaging;

/// <summary>The variance of photon noise, which is a straight line against light. White is 255.</summary>
/// <param name="Gain">What one photon adds to a sample.</param>
/// <param name="Dark">The light at which there would be no noise: the offset, less what the readout adds.</param>
internal sealed record PhotonLaw(double Gain, double Dark)
{
    public double VarianceAt(double light) => Gain * Math.Max(0, light - Dark);

    public double PhotonsAt(double light) => Math.Max(0, light - Dark) / Gain;

    /// <summary>The light where the noise is: the mean, with each place weighed by its variance.</summary>
    public double LitLight(IReadOnlyList<double> lights)
    {
        double total = lights.Sum(VarianceAt);
        return total > 0 ? lights.Sum(light => light * VarianceAt(light)) / total : Dark;
    }
}
