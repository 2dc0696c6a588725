namespace TvDenoise.Imaging;

/// <summary>Which pages of a microscope file are slices of one volume.</summary>
/// <param name="Volumes">
/// For each channel and time, its page numbers in order of depth. Every page stands in exactly
/// one. There are none when the file has more axes than depth and does not say which is which.
/// </param>
/// <param name="Spacing">The distance between slices in pixel widths, if it is given.</param>
internal sealed record StackLayout(IReadOnlyList<int[]> Volumes, double? Spacing)
{
    /// <summary>The channel of each page, counted from 0. Empty when there is only one.</summary>
    public IReadOnlyList<int> Channels { get; init; } = [];

    public int ChannelOf(int page) => Channels.Count == 0 ? 0 : Channels[page];
}
