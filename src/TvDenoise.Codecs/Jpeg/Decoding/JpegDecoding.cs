using SixLabors.ImageSharp.Formats.Jpeg;
using TvDenoise.Codecs.ImageSharp;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Jpeg;

/// <summary>
/// Has ImageSharp decode a picture band by band, each from a stream that is put in
/// order here.
/// </summary>
internal static class JpegDecoding
{
    // The colour transforms of Adobe's segment, which is how ImageSharp is told what the components are.
    private const byte Untransformed = 0;
    private const byte YCbCr = 1;
    private const byte Ycck = 2;
    private const int TransformOffset = 11;

    private static readonly JpegDecoder Decoder = new() { IgnoreMetadata = true };

    /// <returns>Grey or RGB, of 8 bits. CMYK is converted.</returns>
    /// <param name="isYCbCr">For a container that says so, in place of what the stream says.</param>
    public static Page Decode(JpegPicture picture, Workers workers, bool? isYCbCr = null)
    {
        JpegFrame frame = picture.Frame;
        byte[] tables = CommonSegments(picture, TransformOf(picture, isYCbCr));
        int colors = frame.Components.Length == 1 ? 1 : 3;
        Channel[] channels = ImageSharpCalls.ChannelsToFill(colors, frame.Width, frame.Height);

        int bandHeight = picture.Scans.BandHeight;
        workers.For((frame.Height + bandHeight - 1) / bandHeight, band =>
        {
            int top = band * bandHeight;
            int height = Math.Min(bandHeight, frame.Height - top);
            var stream = new MemoryStream();
            stream.Write(tables);
            BandFrame(frame, height).ToSegment().Write(stream);
            picture.Scans.WriteBand(stream, top, height);
            JpegMarker.Write(stream, JpegMarker.EndOfImage);

            stream.Position = 0;
            var rows = new ImageSharpCalls.Rows(channels, frame.Width, top, height);
            ImageSharpCalls.Decode(Decoder, stream, rows, workers.Token);
        });
        return Page.Of(frame.Width, frame.Height, SampleType.Unsigned(8), channels);
    }

    /// <summary>What the components are, by the signs that libjpeg goes by.</summary>
    private static byte TransformOf(JpegPicture picture, bool? isYCbCr)
    {
        JpegSegment? adobe = picture.Metadata.FindLast(
            segment => JpegMetadata.IsAdobes(segment) && segment.Data.Length > TransformOffset);
        bool? saysTransformed = adobe is null ? null : adobe.Data[TransformOffset] != Untransformed;
        if (picture.Frame.Components.Length == 4)
            return (isYCbCr ?? saysTransformed ?? false) ? Ycck : Untransformed;

        return (isYCbCr ?? !IsRgb(picture, saysTransformed)) ? YCbCr : Untransformed;
    }

    private static bool IsRgb(JpegPicture picture, bool? saysTransformed)
    {
        bool isNamedRgb = picture.Frame.Components is [{ Id: 'R' }, { Id: 'G' }, { Id: 'B' }];

        // JFIF means YCbCr, but tools add it to any file, so both other signs together overrule it.
        if (picture.Metadata.Exists(JpegMetadata.IsJfif))
            return isNamedRgb && saysTransformed == false;
        return saysTransformed is null ? isNamedRgb : saysTransformed == false;
    }

    private static byte[] CommonSegments(JpegPicture picture, byte transform)
    {
        using var stream = new MemoryStream();
        JpegMarker.Write(stream, JpegMarker.StartOfImage);
        byte[] version = [0, 100];
        byte[] flags = [0, 0, 0, 0];
        new JpegSegment(JpegMarker.App14, [.. "Adobe"u8, .. version, .. flags, transform]).Write(stream);
        for (int index = 0; index < picture.Quantization.Length; index++)
            picture.Quantization[index].ToSegment(index).Write(stream);
        return stream.ToArray();
    }

    /// <summary>With components numbered from 1, each with a quantisation table of its own.</summary>
    private static JpegFrame BandFrame(JpegFrame frame, int height)
    {
        var components = frame.Components.Select(
            (component, index) => component with { Id = index + 1, QuantizationTable = index });
        return frame with { Height = height, Components = [.. components] };
    }
}
