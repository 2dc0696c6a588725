namespace TvDenoise.Imaging;

/// <summary>What is known of a page before its samples are read.</summary>
/// <param name="ChannelCount">1 for grey and 3 for colour, and one more with alpha.</param>
internal sealed record PageInfo(int Width, int Height, SampleType Type, int ChannelCount)
{
    public bool IsColor => ChannelCount >= 3;

    public ImageSize Size => ImageSize.OfPage(Width, Height, ChannelCount, Type);
}
