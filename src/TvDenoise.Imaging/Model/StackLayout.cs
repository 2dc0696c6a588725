namespace TvDenoise.Imaging;

/// <summary>Which pages of a microscope file are slices of one volume.</summary>
/// <param name="Volumes">For each channel and time, its page numbers in order of depth. Every page stands in exactly one;
/// there are none when the file has more axes than depth and does not say which is which.</param>
/// <param name="Spacing">The distance between slices in pixel widths, when the file gives it.</param>
internal sealed record StackLayout(IReadOnlyList<int[]> Volumes, double? Spacing);
