using TvDenoise.Codecs.Jpeg;
using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Pdf;

/// <summary>Undoes a picture's filters, and so finds any damage, before any pixel is made.</summary>
internal sealed class PictureReader
{
    /// <summary>For a JPEG's metadata, and what some writers add after the last row.</summary>
    private const long MostExcess = 2 << 20;

    private const int UsualFaxWidth = 1728;
    private const string OtherForm = "a picture's data has another form than its dictionary says";

    private readonly PdfPicture _picture;
    private readonly SampleRows _rows;
    private readonly int _rowLength;
    private readonly byte[] _samples = [];

    public PictureReader(PdfPicture picture, Action<string> warn, CancellationToken token)
    {
        _picture = picture;
        _rows = new SampleRows(picture.Bits);
        long rowLength = _rows.Length(picture.Width, picture.Colors.Components);
        long length = rowLength * picture.Height;

        // Rows may each have a byte for their predictor, and filters that make text double them.
        long mostBytes = (2 * (length + picture.Height)) + MostExcess;
        if (mostBytes > int.MaxValue)
            throw Fail.Unsupported("A picture of over 1 GB in a PDF");
        _rowLength = (int)rowLength;

        byte[] data = picture.Stored();
        foreach (StreamFilter filter in picture.Filters.Take(picture.Filters.Length - 1))
            data = filter.Undo(data, mostBytes);
        switch (picture.Filters.LastOrDefault())
        {
            case { Name: StreamFilter.Jpeg }:
                Jpeg = ParseJpeg(data, warn, token);
                return;
            case { Name: StreamFilter.Fax } fax:
                _samples = DecodeFax(data, fax.Parameters, warn);
                break;
            case var last:
                _samples = last?.Undo(data, length, mostBytes) ?? data;
                break;
        }

        Fail.Unless(_samples.Length >= length, Fail.EndsEarly);
    }

    /// <summary>Null for a picture that is stored without loss.</summary>
    public JpegPicture? Jpeg { get; }

    public Page Decode(Workers workers) =>
        _picture.Colors.Show(Jpeg is null ? Unpack() : JpegDecoding.Decode(Jpeg, workers, IsYCbCr()));

    private Page Unpack()
    {
        var (width, height) = (_picture.Width, _picture.Height);
        Channel[] channels = SampleRows.NewChannels(_picture.Colors.Components, (long)width * height);
        for (int y = 0; y < height; y++)
            _rows.Unpack(_samples, y * _rowLength, width, channels, y * width);
        return Page.Of(width, height, SampleType.Unsigned(_picture.Bits), channels);
    }

    /// <summary>Adobe's segment outranks the dictionary.</summary>
    private bool? IsYCbCr()
    {
        long? transform = _picture.Filters[^1].Parameters["ColorTransform"].Number;
        return transform is null || Jpeg!.Metadata.Exists(JpegMetadata.IsAdobes) ? null : transform != 0;
    }

    private JpegPicture ParseJpeg(byte[] data, Action<string> warn, CancellationToken token)
    {
        var stream = new FileBytes(new MemoryStream(data));
        var stated = JpegFrame.Find(stream);
        bool hasSameRows = stated.Width == _picture.Width && stated.Components.Length == _picture.Colors.Components;
        Fail.Unless(hasSameRows && _picture is { Bits: 8, Height: <= JpegFrame.LongestSide }, OtherForm);

        // A sheet feeder states a height before it knows it, and the dictionary has the true one.
        bool isHeightFalse = stated.Height == 0 || stated.Height > _picture.Height;
        if (isHeightFalse)
            SetHeight(data, stream);
        var jpeg = JpegPicture.Parse(data, token);
        bool mayHaveMoreRows = isHeightFalse && jpeg.Defects.Count > 0;
        Fail.Unless(jpeg.Frame.Height == _picture.Height && !mayHaveMoreRows, OtherForm);

        foreach (string defect in jpeg.Defects)
            warn(defect);
        return jpeg;
    }

    private void SetHeight(byte[] data, FileBytes stream)
    {
        const int HeightAt = JpegSegment.HeaderLength + 1;
        var segment = JpegSegment.Read(stream, JpegSegment.MarkerLength);
        while (!JpegMarker.IsFrame(segment.Marker))
            segment = JpegSegment.Read(stream, segment.End);
        Bytes.Big(_picture.Height, 2).CopyTo(data, segment.Start + HeightAt);
    }

    private byte[] DecodeFax(byte[] data, PdfValue parameters, Action<string> warn)
    {
        long columns = parameters["Columns"].Number ?? UsualFaxWidth;
        Fail.Unless(_picture.Colors.Components == 1 && (columns + 7) / 8 == _rowLength, OtherForm);

        // A line that repeats the one above takes one bit.
        Fail.Unless(_picture.Height <= 8L * data.Length, Fail.EndsEarly);
        long k = parameters["K"].Number ?? 0;
        var coding = new FaxCoding((int)columns)
        {
            IsGroup4 = k < 0,
            MarksDimension = k > 0,
            AlignsLines = parameters["EncodedByteAlign"].IsTrue,

            // Scanners mark their lines without saying so. Only that code starts with eleven zeros.
            MarksLines = data is [0, < 0x20, ..],
        };
        var samples = new byte[_rowLength * _picture.Height];
        new FaxDecoder(coding, data).Decode(samples, warn);
        if (!parameters["BlackIs1"].IsTrue)
        {
            for (int at = 0; at < samples.Length; at++)
                samples[at] ^= byte.MaxValue;
        }

        return samples;
    }
}
