using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Hands out one by one the pages of a file that was decoded whole.</summary>
internal sealed class DecodedPages(Decoded decoded) : IPageDecoder
{
    public IReadOnlyList<PageInfo> Infos { get; } = [.. decoded.Pages.Select(page => page.Info)];

    public StackLayout? Stack => decoded.Stack;

    public LossList Losses { get; } = [.. decoded.Losses];

    public bool HasUnreadData => decoded.HasUnreadData;

    public ImageSize HeldSize => ImageSize.Of(Infos);

    public bool IsInflated => false;

    public Page Decode(int number, Workers workers) => decoded.Pages[number];
}
