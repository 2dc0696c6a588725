using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Changes of form that several formats need.</summary>
internal static class PageForms
{
    /// <summary>For integer samples.</summary>
    public static Page Inverted(this Page page) =>
        page with { Colors = Array.ConvertAll(page.Colors, channel => new Channel(Array.ConvertAll(channel.Levels, level => (ushort)(page.Type.MaxLevel - level)))) };

    /// <summary>For formats that can hold grey only in a palette.</summary>
    public static Page GreyIfColorless(this Page page) =>
        Array.TrueForAll(page.Colors, channel => channel.Levels.AsSpan().SequenceEqual(page.Colors[0].Levels)) ? page with { Colors = [page.Colors[0]] } : page;

    /// <summary>For formats that do not say whether they have alpha.</summary>
    public static Page OpaqueIfSolid(this Page page) =>
        page.Alpha is not null && Array.TrueForAll(page.Alpha.Levels, alpha => alpha == page.Type.MaxLevel) ? page with { Alpha = null } : page;

    /// <summary>Without alpha, as it looks on white paper.</summary>
    public static Page OnWhite(this Page page, Workers workers)
    {
        if (page.Alpha is null)
            return page;
        ushort[] alpha = page.Levels(page.Colors.Length);
        return (page with { Alpha = null }).Paint((color, pixel) => Page.White + ((page.Value(color, pixel) - Page.White) * alpha[pixel] / page.Type.MaxLevel), workers);
    }
}
