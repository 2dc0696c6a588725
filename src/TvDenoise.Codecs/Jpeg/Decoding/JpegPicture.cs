namespace TvDenoise.Codecs.Jpeg;

/// <summary>The first picture of a JPEG stream, checked from end to end and not yet decoded.</summary>
/// <param name="Quantization">For each component.</param>
/// <param name="Quality">As estimated from the tables.</param>
/// <param name="Metadata">The application segments and comments.</param>
/// <param name="End">Where the picture ends in the stream.</param>
/// <param name="Defects">What is wrong with it, each as a sentence.</param>
internal sealed record JpegPicture(
    JpegScans Scans,
    QuantizationTable[] Quantization,
    int Quality,
    List<JpegSegment> Metadata,
    int End,
    IReadOnlyList<string> Defects)
{
    /// <summary>With the true height, where a DNL segment gives one.</summary>
    public JpegFrame Frame => Scans.Frame;

    public static JpegPicture Parse(byte[] stream, CancellationToken token) =>
        new JpegParser(stream, token).Parse();
}
