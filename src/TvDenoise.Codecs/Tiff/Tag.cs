namespace TvDenoise.Codecs;

/// <summary>The numbers of the TIFF and EXIF tags that we read or must not copy.</summary>
internal static class Tag
{
    public const int Width = 256, Height = 257, BitsPerSample = 258, Compression = 259, Photometric = 262, FillOrder = 266, Description = 270;
    public const int StripOffsets = 273, Orientation = 274, SamplesPerPixel = 277, RowsPerStrip = 278, StripLengths = 279;
    public const int XResolution = 282, YResolution = 283, PlanarConfiguration = 284, Group3Options = 292, Group4Options = 293, ResolutionUnit = 296;
    public const int Predictor = 317, ColorMap = 320, TileWidth = 322, TileHeight = 323, TileOffsets = 324, TileLengths = 325, SubDirectories = 330;
    public const int ExtraSamples = 338, SampleFormat = 339, JpegTables = 347, Xmp = 700, Iptc = 33723, Zeiss = 34412;
    public const int ExifDirectory = 34665, Icc = 34675, GeoKeys = 34735, GpsDirectory = 34853, InteropDirectory = 40965, DngVersion = 50706;

    public static bool LeadsToDirectory(int tag) => tag is ExifDirectory or GpsDirectory or InteropDirectory;

    /// <summary>Whether a tag says how or where the old samples were stored: free space, fax faults, inks, JPEG and YCbCr among them.</summary>
    public static bool DescribesStorage(int tag) => tag is (>= Width and <= FillOrder) or StripOffsets or (>= SamplesPerPixel and <= StripLengths) or PlanarConfiguration
        or 288 or 289 or Group3Options or Group4Options or Predictor or ColorMap or (>= TileWidth and <= SampleFormat) or JpegTables or (>= 512 and <= 532) or Zeiss;

    /// <summary>Whether a tag of a page belongs in the EXIF of other formats.</summary>
    public static bool IsExif(int tag) => tag is (>= 269 and <= 272) or Orientation or 305 or 306 or 315 or 316 or 33432 or (>= 40091 and <= 40095) or ExifDirectory or GpsDirectory;
}
