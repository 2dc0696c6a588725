using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>How one directory is to be stored: as its source was, where that suits.</summary>
internal sealed class StoredForm
{
    private const int StripBytes = 1 << 18;

    private readonly Page _page;
    private readonly TiffImage? _source;
    private readonly Palette? _lookUp;
    private readonly long[] _extraKinds;

    /// <param name="parts">The colours, and then the further signals of the same directory.</param>
    /// <param name="jpegQuality">Null to lose nothing.</param>
    public StoredForm(Page[] parts, TiffImage? source, int? jpegQuality)
    {
        _page = parts[0];
        _source = source;
        _lookUp = PageMetadata.Of(_page).LookUp;
        bool keepsExtras = source is not null && source.Colors.Parts == parts.Length
            && (source.Colors.AlphaExtra >= 0) == (_page.Alpha is not null);
        _extraKinds = ExtraKindsFor(keepsExtras ? source!.Colors : null);
        Samples = _page.Colors.Length + _extraKinds.Length;
        Jpeg = jpegQuality is { } quality ? JpegStorage.For(_page, source?.Layout, quality) : null;
        Compression = Jpeg is null ? ChooseLosslessCompression() : Compression.Jpeg;
        Photometric = ChoosePhotometric();

        bool invertsTable = _lookUp is not null && source is { Colors.IsInverted: true };
        IsInverted = invertsTable || (Photometric == Photometric.WhiteIsZero && !_page.Type.IsFloat);
        bool isPremultiplied = keepsExtras && source!.Colors.IsPremultiplied;
        Channels = Arrange(parts, keepsExtras ? source!.Colors.AlphaExtra : 0, isPremultiplied);
        FlipsFirstChannel = IsInverted && !isPremultiplied;
    }

    public int Samples { get; }

    public Compression Compression { get; }

    public JpegStorage? Jpeg { get; }

    public Photometric Photometric { get; }

    public bool IsInverted { get; }

    /// <summary>In the order of the file, and still as levels.</summary>
    public Channel[] Channels { get; }

    /// <summary>Whether the inversion is still to be made as the rows are packed.</summary>
    public bool FlipsFirstChannel { get; }

    public bool IsColor => Photometric is Photometric.Rgb or Photometric.YCbCr or Photometric.Palette;

    /// <summary>Kept, because a description may give the shape of the array.</summary>
    public bool IsPlanar => Samples > 1 && _source is { Layout.IsPlanar: true };

    public bool Predicts =>
        Compression.TakesPredictor()
        && _page.Type.BitDepth is 8 or 16
        && (_source is null || _source.Layout.Compression.IsJpeg() || _source.Layout.Predictor != TiffPredictor.None);

    public bool IsTiled => _source is { Layout.IsTiled: true };

    public int ChunkSamples => IsPlanar ? 1 : Samples;

    public int ChunkWidth => IsTiled ? _source!.Layout.ChunkWidth : _page.Width;

    public int ChunkHeight => IsTiled ? _source!.Layout.ChunkHeight : StripRows();

    public int RowLength =>
        checked((int)new SampleRows(_page.Type.BitDepth).Length(ChunkWidth, ChunkSamples));

    /// <summary>Sets every tag on the storage, but for the places of the strips or tiles.</summary>
    public void Describe(TiffDirectory tags)
    {
        int arrangement = IsPlanar ? TiffLayout.Planar : TiffLayout.Interleaved;
        long[] ForEachSample(long value) => [.. Enumerable.Repeat(value, Samples)];
        tags.Set(Tag.Width, TiffEntry.Long, _page.Width);
        tags.Set(Tag.Height, TiffEntry.Long, _page.Height);
        tags.Set(Tag.BitsPerSample, TiffEntry.Short, ForEachSample(_page.Type.BitDepth));
        tags.Set(Tag.Compression, TiffEntry.Short, (int)Compression);
        tags.Set(Tag.Photometric, TiffEntry.Short, (int)Photometric);
        tags.Set(Tag.SamplesPerPixel, TiffEntry.Short, Samples);
        tags.Set(Tag.PlanarConfiguration, TiffEntry.Short, arrangement);
        tags.Set(IsTiled ? Tag.TileHeight : Tag.RowsPerStrip, TiffEntry.Long, ChunkHeight);
        if (IsTiled)
            tags.Set(Tag.TileWidth, TiffEntry.Long, ChunkWidth);
        Jpeg?.Describe(tags);
        if (Predicts)
            tags.Set(Tag.Predictor, TiffEntry.Short, TiffPredictor.Horizontal);
        if (_extraKinds.Length > 0)
            tags.Set(Tag.ExtraSamples, TiffEntry.Short, _extraKinds);
        if (_page.Type.Kind == SampleKind.Signed)
            tags.Set(Tag.SampleFormat, TiffEntry.Short, ForEachSample(TiffLayout.SignedFormat));
        if (_page.Type.Kind == SampleKind.Float)
            tags.Set(Tag.SampleFormat, TiffEntry.Short, ForEachSample(TiffLayout.FloatFormat));

        if (_source?.Colors.LookUp is not null && _lookUp is not null)
            tags.Entries[Tag.ColorMap] = _source.Layout.Tags.Entries[Tag.ColorMap];
        else if (_lookUp is not null)
            tags.Set(Tag.ColorMap, TiffEntry.Short, TiffPalette.MapOf(_lookUp));
    }

    private int StripRows()
    {
        // Fax programs expect one strip to a page.
        if (Compression.IsFax())
            return _page.Height;
        int unit = Jpeg is null ? 1 : JpegStorage.BlockRows;
        int most = Jpeg is null ? _page.Height : Math.Min(_page.Height, JpegStorage.MostStripRows);
        return Math.Min(Math.Max(1, StripBytes / RowLength / unit) * unit, most);
    }

    private long[] ExtraKindsFor(TiffColors? source)
    {
        if (source is null)
            return _page.Alpha is null ? [] : [TiffColors.StraightAlpha];

        // Inks and palettes were read with their alpha as straight.
        long[] kinds = [.. source.ExtraKinds];
        if (source is { AlphaExtra: >= 0, KeepsValues: false })
            kinds[source.AlphaExtra] = TiffColors.StraightAlpha;
        return kinds;
    }

    /// <summary>The source's own, if it loses nothing and suits the page.</summary>
    private Compression ChooseLosslessCompression()
    {
        Compression? before = _source?.Layout.Compression;
        if (before is Compression.None or Compression.Lzw or Compression.PackBits)
            return before.Value;
        if (before?.IsZstd() == true)
            return Compression.Zstd;
        bool isBilevel = Samples == 1 && _page.Type.BitDepth == 1;
        if (isBilevel && before?.IsFax() != false)
            return before == Compression.Group3 ? Compression.Group3 : Compression.Group4;
        return Compression.Deflate;
    }

    private Photometric ChoosePhotometric()
    {
        if (_page.IsColor)
            return Jpeg is { IsYCbCr: true } ? Photometric.YCbCr : Photometric.Rgb;
        if (_lookUp is not null)
            return Photometric.Palette;
        TiffLayout? before = _source?.Layout;
        bool wasGrey = before is { Colors: 1, Photometric: not Photometric.Palette };
        if (wasGrey && before!.Type == _page.Type)
            return before.Photometric;
        return Compression.IsFax() ? Photometric.WhiteIsZero : Photometric.BlackIsZero;
    }

    private Channel[] Arrange(Page[] parts, int alphaExtra, bool isPremultiplied)
    {
        Page colors = _page;
        if (isPremultiplied)
            colors = (IsInverted ? colors.Inverted() : colors).MultipliedByAlpha();
        List<Channel> extras = [.. parts.Skip(1).Select(part => part.Colors[0])];
        if (_page.Alpha is not null)
            extras.Insert(alphaExtra, _page.Alpha);
        return [.. colors.Colors, .. extras];
    }
}
