using ZstdSharp;
using ZstdSharp.Unsafe;

namespace TvDenoise.Codecs.Tiff;

/// <summary>The way into ZstdSharp.</summary>
internal static class ZstdStrip
{
    /// <summary>GDAL's and libtiff's.</summary>
    private const int Level = 9;

    /// <param name="least">The bytes of its rows.</param>
    /// <param name="most">Those of a whole strip, to which some writers fill the last.</param>
    public static byte[] Unpack(byte[] packed, long least, long most)
    {
        var samples = new byte[most];
        using var decompressor = new Decompressor();
        try
        {
            int length = decompressor.Unwrap(packed, 0, packed.Length, samples, 0, samples.Length);
            Fail.Unless(length >= least, Fail.EndsEarly);
            return samples;
        }
        catch (ZstdException error)
        {
            throw Fail.Corrupt(Fail.BadCompression, error);
        }
    }

    public static byte[] Pack(byte[] samples)
    {
        var packed = new byte[Compressor.GetCompressBound(samples.Length)];
        using var compressor = new Compressor(Level);
        compressor.SetParameter(ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
        return packed.Slice(0, compressor.Wrap(samples, 0, samples.Length, packed, 0, packed.Length));
    }
}
