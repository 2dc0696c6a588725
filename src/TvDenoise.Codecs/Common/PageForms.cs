using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Changes of form that formats need.</summary>
internal static class PageForms
{
    /// <summary>For integer samples.</summary>
    public static Page Inverted(this Page page)
    {
        int white = page.Type.MaxLevel;
        Channel Invert(Channel channel) =>
            new(Array.ConvertAll(channel.Levels, level => (ushort)(white - level)));
        return page with { Colors = Array.ConvertAll(page.Colors, Invert) };
    }

    /// <summary>For formats that can hold grey only in a palette.</summary>
    public static Page GreyIfColorless(this Page page)
    {
        Channel first = page.Colors[0];
        bool IsLikeFirst(Channel channel) => channel.Levels.AsSpan().SequenceEqual(first.Levels);
        return Array.TrueForAll(page.Colors, IsLikeFirst) ? page with { Colors = [first] } : page;
    }

    /// <summary>For formats that do not say whether they have alpha.</summary>
    public static Page OpaqueIfSolid(this Page page)
    {
        int opaque = page.Type.MaxLevel;
        bool isSolid = Array.TrueForAll(page.Alpha?.Levels ?? [], alpha => alpha == opaque);
        return isSolid ? page with { Alpha = null } : page;
    }

    /// <summary>Without alpha, as it looks on white paper.</summary>
    public static Page OnWhite(this Page page, Workers workers)
    {
        if (page.Alpha is null)
            return page;
        ushort[] alpha = page.Levels(page.Colors.Length);
        double Blend(int color, int pixel) =>
            Page.White + ((page.Value(color, pixel) - Page.White) * alpha[pixel] / page.Type.MaxLevel);
        return (page with { Alpha = null }).Paint(Blend, workers);
    }

    /// <summary>From straight alpha to premultiplied.</summary>
    public static Page MultipliedByAlpha(this Page page) =>
        page.ScaledByAlpha((value, share) => value * share);

    /// <summary>From premultiplied alpha to straight.</summary>
    public static Page DividedByAlpha(this Page page) =>
        page.ScaledByAlpha((value, share) => value / share);

    private static Page ScaledByAlpha(this Page page, Func<double, double, double> scale)
    {
        if (page.Alpha is not { } alpha)
            return page;
        double white = page.Type.MaxLevel;
        double Scale(double value, double share) => share > 0 ? scale(value, share) : value;
        double ScaleFloat(double value, int pixel) => Scale(value, alpha.Floats![pixel]);
        ushort ScaleLevel(ushort level, int pixel) =>
            (ushort)Math.Min(white, Scale(level, alpha.Levels[pixel] / white) + 0.5);

        Channel ScaleChannel(Channel channel) => channel.Floats is { } floats
            ? new Channel(floats.Select(ScaleFloat).ToArray())
            : new Channel(channel.Levels.Select(ScaleLevel).ToArray());
        return page with { Colors = Array.ConvertAll(page.Colors, ScaleChannel) };
    }
}
