using System.Numerics;
using System.Runtime.CompilerServices;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Jpeg;

/// <summary>
/// As many MCUs side by side as a vector has lanes, in JFIF's colours and centred on
/// zero.
/// </summary>
internal sealed unsafe class YCbCrTile
{
    private const int Side = JpegFrame.BlockSide;
    private const float Middle = 128;

    // The weights of ITU-R BT.601.
    private const float RedWeight = 0.299f;
    private const float BlueWeight = 0.114f;
    private const float GreenWeight = 1 - RedWeight - BlueWeight;

    private readonly Page _page;
    private readonly int _mcuSide;
    private readonly int _width;
    private readonly float[][] _planes;
    private readonly ushort[] _edge;

    /// <param name="mcuSide">16 where colour is halved, and otherwise 8.</param>
    public YCbCrTile(Page page, int mcuSide)
    {
        _page = page;
        _mcuSide = mcuSide;
        _width = mcuSide * Lanes;
        _edge = new ushort[_width];

        // Halving reads one sample past the last.
        _planes = Array.ConvertAll(page.Colors, _ => new float[(_width * mcuSide) + 1]);
    }

    private static int Lanes
    {
        [MethodImpl(Jit.Inline)]
        get => Vector<float>.Count;
    }

    /// <summary>
    /// Takes the tile that starts at this MCU. Past the page's edges, the last pixel
    /// repeats.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Load(int mcuColumn, int mcuRow)
    {
        for (int color = 0; color < _planes.Length; color++)
            LoadPlane(color, mcuColumn * _mcuSide, mcuRow * _mcuSide);
        if (_page.IsColor)
            ConvertColors();
        if (_mcuSide == Side)
            return;
        Halve(_planes[1]);
        Halve(_planes[2]);
    }

    /// <summary>Copies one block of each MCU into the lanes of 64 vectors.</summary>
    [MethodImpl(Jit.Hot)]
    public void Gather(int component, int blockColumn, int blockRow, float[] samples)
    {
        int mcuStep = component == 0 ? _mcuSide : Side;
        int width = _width;
        fixed (float* plane = _planes[component], vectors = samples)
        {
            for (int y = 0; y < Side; y++)
            {
                float* from = plane + (((blockRow * Side) + y) * width) + (blockColumn * Side);
                float* to = vectors + (y * Side * Lanes);
                for (int lane = 0; lane < Lanes; lane++, from += mcuStep, to++)
                {
                    to[0 * Lanes] = from[0];
                    to[1 * Lanes] = from[1];
                    to[2 * Lanes] = from[2];
                    to[3 * Lanes] = from[3];
                    to[4 * Lanes] = from[4];
                    to[5 * Lanes] = from[5];
                    to[6 * Lanes] = from[6];
                    to[7 * Lanes] = from[7];
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<float> Read(float* source) => Unsafe.ReadUnaligned<Vector<float>>(source);

    [MethodImpl(Jit.Inline)]
    private static void Write(float* target, Vector<float> value) => Unsafe.WriteUnaligned(target, value);

    [MethodImpl(Jit.Hot)]
    private void LoadPlane(int color, int left, int top)
    {
        ushort[] levels = _page.Colors[color].Levels;
        int width = _width;
        int inside = Math.Min(width, _page.Width - left);
        var middle = new Vector<float>(Middle);
        for (int y = 0; y < _mcuSide; y++)
        {
            int start = (Math.Min(top + y, _page.Height - 1) * _page.Width) + left;
            Span<ushort> row = levels.AsSpan(start, inside);
            fixed (ushort* from = inside == width ? row : Extended(row))
            fixed (float* to = &_planes[color][y * width])
            {
                for (int x = 0; x < width; x += 2 * Lanes)
                {
                    Vector.Widen(Unsafe.ReadUnaligned<Vector<ushort>>(from + x), out var low, out var high);
                    Write(to + x, Vector.ConvertToSingle(Vector.AsVectorInt32(low)) - middle);
                    Write(to + x + Lanes, Vector.ConvertToSingle(Vector.AsVectorInt32(high)) - middle);
                }
            }
        }
    }

    private Span<ushort> Extended(Span<ushort> row)
    {
        row.CopyTo(_edge);
        _edge.AsSpan(row.Length).Fill(row[row.Length - 1]);
        return _edge;
    }

    [MethodImpl(Jit.Hot)]
    private void ConvertColors()
    {
        var redWeight = new Vector<float>(RedWeight);
        var greenWeight = new Vector<float>(GreenWeight);
        var blueWeight = new Vector<float>(BlueWeight);
        var blueScale = new Vector<float>(0.5f / (1 - BlueWeight));
        var redScale = new Vector<float>(0.5f / (1 - RedWeight));
        fixed (float* first = _planes[0], second = _planes[1], third = _planes[2])
        {
            for (nint at = 0, end = _width * _mcuSide; at < end; at += Lanes)
            {
                Vector<float> red = Read(first + at);
                Vector<float> green = Read(second + at);
                Vector<float> blue = Read(third + at);
                Vector<float> luma = (red * redWeight) + (green * greenWeight) + (blue * blueWeight);
                Write(first + at, luma);
                Write(second + at, (blue - luma) * blueScale);
                Write(third + at, (red - luma) * redScale);
            }
        }
    }

    /// <summary>Leaves the means of 2 x 2 samples in the top left quarter.</summary>
    [MethodImpl(Jit.Hot)]
    private void Halve(float[] samples)
    {
        int width = _width;
        var quarter = new Vector<float>(0.25f);
        fixed (float* plane = samples)
        {
            for (int y = 0; y < Side; y++)
            {
                for (int x = 0; x < width / 2; x += Lanes)
                {
                    // Narrowing keeps the first of each pair of sums.
                    float* from = plane + (2 * ((y * width) + x));
                    Vector<int> sums = Vector.Narrow(SumsOfFour(from, width), SumsOfFour(from + Lanes, width));
                    Write(plane + (y * width) + x, Vector.AsVectorSingle(sums) * quarter);
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<long> SumsOfFour(float* from, int width) =>
        Vector.AsVectorInt64(Read(from) + Read(from + 1) + Read(from + width) + Read(from + width + 1));
}
