namespace TvDenoise.Solver;

/// <summary>The cost f(u, v) of giving the value u to a pixel observed as v.</summary>
/// <remarks>Both are on the scale where white is 255.</remarks>
internal abstract class Fidelity
{
    public static Fidelity L2 { get; } = new Squared();

    public static Fidelity L1 { get; } = new Absolute();

    /// <summary>u - v log u, less its value at u = v, so that it is never negative.</summary>
    public static Fidelity Poisson { get; } = new PhotonCount();

    public virtual bool IsConvex => true;

    /// <summary>For Huber and its two limits, L1 and L2: the threshold, 0 or infinity.</summary>
    public virtual double? CurvedWithin => null;

    /// <summary>(u - v)^2 up to the threshold, and the tangent from there on.</summary>
    public static Fidelity Huber(double threshold) => new SquaredThenLinear(threshold);

    /// <summary>(u - v)^2 up to the threshold, and constant from there on.</summary>
    public static Fidelity TruncatedL2(double threshold) => new SquaredThenConstant(threshold);

    public abstract double Cost(double u, double v);

    /// <summary>The mean slope of the cost between two adjacent levels.</summary>
    public virtual double Slope(double lower, double upper, double v) =>
        (Cost(upper, v) - Cost(lower, v)) / (upper - lower);

    /// <summary>The least change of slope from level to level that fixed point must keep.</summary>
    public virtual double FinestSlope(double step) => 1;

    private sealed class Squared : Fidelity
    {
        public override double? CurvedWithin => double.PositiveInfinity;

        public override double Cost(double u, double v) => (u - v) * (u - v);

        public override double Slope(double lower, double upper, double v) =>
            (lower - v) + (upper - v);
    }

    private sealed class Absolute : Fidelity
    {
        public override double? CurvedWithin => 0;

        public override double Cost(double u, double v) => Math.Abs(u - v);

        public override double Slope(double lower, double upper, double v)
        {
            if (v <= lower)
                return 1;
            return v >= upper ? -1 : base.Slope(lower, upper, v);
        }
    }

    private sealed class SquaredThenLinear(double threshold) : Fidelity
    {
        public override double? CurvedWithin => threshold;

        public override double Cost(double u, double v)
        {
            double distance = Math.Abs(u - v);
            return distance <= threshold
                ? distance * distance
                : threshold * ((2 * distance) - threshold);
        }

        // The straight parts are given outright: rounding must not make their slopes waver.
        public override double Slope(double lower, double upper, double v)
        {
            if (lower - v >= threshold)
                return 2 * threshold;
            return v - upper >= threshold ? -2 * threshold : base.Slope(lower, upper, v);
        }

        public override double FinestSlope(double step) => 2 * Math.Min(step, threshold);
    }

    private sealed class SquaredThenConstant(double threshold) : Fidelity
    {
        public override bool IsConvex => false;

        public override double Cost(double u, double v) =>
            Math.Min((u - v) * (u - v), threshold * threshold);

        public override double FinestSlope(double step) =>
            Math.Min(2 * step, threshold * threshold / step);
    }

    private sealed class PhotonCount : Fidelity
    {
        public override double Cost(double u, double v) =>
            v == 0 ? u : u - v - (v * Math.Log(u / v));

        public override double Slope(double lower, double upper, double v) =>
            v == 0 ? 1 : 1 - (v * Math.Log(upper / lower) / (upper - lower));

        // The curvature at u = v is 1 / v, and so least at white.
        public override double FinestSlope(double step) => step / Plane.White;
    }
}
