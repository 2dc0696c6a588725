namespace TvDenoise.Codecs.Tiff;

/// <summary>A tag's values as the file has them, or the directory that it leads to.</summary>
internal sealed record TiffEntry(int Type, byte[] Data, TiffDirectory? Child = null)
{
    public const int Byte = 1;
    public const int Ascii = 2;
    public const int Short = 3;
    public const int Long = 4;
    public const int Rational = 5;
    public const int SignedByte = 6;
    public const int Undefined = 7;
    public const int SignedShort = 8;
    public const int SignedLong = 9;
    public const int SignedRational = 10;
    public const int Float = 11;
    public const int Double = 12;
    public const int Directory = 13;
    public const int Long8 = 16;
    public const int SignedLong8 = 17;
    public const int Directory8 = 18;

    /// <summary>Where the values were in the source, unless they fit in the entry.</summary>
    public long Offset { get; init; }

    /// <summary>The count to write, for a vendor's tag whose data is longer than it says.</summary>
    public long? StatedCount { get; init; }

    /// <summary>The offsets inside the data. In memory they count from its start.</summary>
    public InnerOffsets? InnerOffsets { get; init; }

    /// <summary>For a list of directories that is to be written.</summary>
    public TiffDirectory[]? Children { get; init; }

    public long Count => StatedCount ?? (Data.Length / SizeOf(Type));

    /// <summary>The bytes of one number. A rational is two numbers.</summary>
    public int NumberSize => NumberSizeOf(Type);

    /// <summary>0 for a type that TIFF does not define.</summary>
    public static int SizeOf(long type) => type switch
    {
        Byte or Ascii or SignedByte or Undefined => 1,
        Short or SignedShort => 2,
        Long or SignedLong or Float or Directory => 4,
        Rational or SignedRational or Double or Long8 or SignedLong8 or Directory8 => 8,
        _ => 0,
    };

    public static int NumberSizeOf(int type) => type is Rational or SignedRational ? 4 : SizeOf(type);
}
