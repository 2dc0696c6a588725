namespace TvDenoise.Codecs.Tiff;

/// <summary>The numbers of the TIFF and EXIF tags that we read or must not copy.</summary>
internal static class Tag
{
    public const int SubfileType = 254;
    public const int Width = 256;
    public const int Height = 257;
    public const int BitsPerSample = 258;
    public const int Compression = 259;
    public const int Photometric = 262;
    public const int FillOrder = 266;
    public const int DocumentName = 269;
    public const int Description = 270;
    public const int Model = 272;
    public const int StripOffsets = 273;
    public const int Orientation = 274;
    public const int SamplesPerPixel = 277;
    public const int RowsPerStrip = 278;
    public const int StripLengths = 279;
    public const int MinSampleValue = 280;
    public const int MaxSampleValue = 281;
    public const int XResolution = 282;
    public const int YResolution = 283;
    public const int PlanarConfiguration = 284;
    public const int FreeOffsets = 288;
    public const int FreeLengths = 289;
    public const int GreyResponseCurve = 291;
    public const int Group3Options = 292;
    public const int Group4Options = 293;
    public const int ResolutionUnit = 296;
    public const int TransferFunction = 301;
    public const int Software = 305;
    public const int DateTime = 306;
    public const int Artist = 315;
    public const int HostComputer = 316;
    public const int Predictor = 317;
    public const int ColorMap = 320;
    public const int TileWidth = 322;
    public const int TileHeight = 323;
    public const int TileOffsets = 324;
    public const int TileLengths = 325;
    public const int SubDirectories = 330;
    public const int ExtraSamples = 338;
    public const int SampleFormat = 339;
    public const int SignedMinSampleValue = 340;
    public const int SignedMaxSampleValue = 341;
    public const int JpegTables = 347;
    public const int FaxParametersDirectory = 400;
    public const int OldJpegProcess = 512;
    public const int OldJpegOffset = 513;
    public const int OldJpegLength = 514;
    public const int OldJpegRestartInterval = 515;
    public const int OldJpegQuantizationTables = 519;
    public const int OldJpegDcTables = 520;
    public const int OldJpegAcTables = 521;
    public const int YCbCrCoefficients = 529;
    public const int YCbCrSubsampling = 530;
    public const int ReferenceBlackWhite = 532;
    public const int Xmp = 700;

    public const int FirstPrivate = 32768;
    public const int Copyright = 33432;
    public const int OlympusIni = 33471;
    public const int OlympusSis = 33560;
    public const int MetaMorphSettings = 33628;
    public const int MetaMorphPlanes = 33629;
    public const int MetaMorphPlaneSettings = 33631;
    public const int Iptc = 33723;
    public const int Zeiss = 34412;
    public const int ExifDirectory = 34665;
    public const int Iso = 34855;
    public const int Icc = 34675;
    public const int GeoKeys = 34735;
    public const int GpsDirectory = 34853;
    public const int MakerNote = 37500;
    public const int Tvips = 37706;
    public const int PhotoshopLayers = 37724;
    public const int WindowsTitle = 40091;
    public const int WindowsSubject = 40095;
    public const int InteropDirectory = 40965;
    public const int GdalMetadata = 42112;
    public const int GdalNoData = 42113;
    public const int DngVersion = 50706;
    public const int DngPrivateData = 50740;
    public const int SketchBookLayers = 50784;
    public const int HamamatsuFormat = 65420;
    public const int HamamatsuBlockOffsets = 65426;

    public static bool LeadsToDirectory(int tag) =>
        tag is ExifDirectory or GpsDirectory or InteropDirectory or FaxParametersDirectory;

    /// <summary>Whether a tag says how or where the samples are stored.</summary>
    public static bool DescribesStorage(int tag) => tag
        is (>= Width and <= FillOrder)
        or StripOffsets
        or (>= SamplesPerPixel and <= StripLengths)
        or PlanarConfiguration
        or FreeOffsets or FreeLengths
        or Group3Options or Group4Options
        or Predictor
        or ColorMap
        or (>= TileWidth and <= SampleFormat) // The faults of a fax and the inks lie between.
        or JpegTables
        or (>= OldJpegProcess and <= ReferenceBlackWhite);

    /// <summary>Whether a tag on the storage holds places in the file.</summary>
    public static bool LocatesStorage(int tag) => tag
        is StripOffsets or StripLengths
        or FreeOffsets or FreeLengths
        or TileOffsets or TileLengths
        or SubDirectories
        or (>= OldJpegProcess and <= OldJpegAcTables);

    /// <summary>Whether the pages or their samples could be misread without this tag.</summary>
    public static bool IsEssential(int tag) =>
        DescribesStorage(tag) || tag is Description or MetaMorphPlanes or GdalNoData;

    /// <summary>Whether a tag's values are on the scale of the samples.</summary>
    public static bool DependsOnDepth(int tag) => tag
        is MinSampleValue or MaxSampleValue
        or SignedMinSampleValue or SignedMaxSampleValue
        or GreyResponseCurve or TransferFunction;

    /// <summary>Whether a tag of a page belongs in the EXIF of other formats.</summary>
    public static bool IsExif(int tag) => tag
        is (>= DocumentName and <= Model)
        or Orientation or Software or DateTime or Artist or HostComputer or Copyright
        or (>= WindowsTitle and <= WindowsSubject)
        or ExifDirectory or GpsDirectory;
}
