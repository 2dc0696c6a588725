using System.Runtime.CompilerServices;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Gif;

/// <summary>What a viewer shows as the frames are drawn one over the other. It starts clear.</summary>
internal sealed class GifScreen(int width, int height, LossList losses)
{
    private const int Solid = 1 << 24;

    /// <summary>Each as 0xRRGGBB and <see cref="Solid"/>, or zero where it is clear.</summary>
    private int[]? _pixels;

    /// <summary>The screen with this frame drawn. The frame is then disposed of as it asks.</summary>
    public Page Show(GifFrame frame, byte[] indices)
    {
        _pixels ??= new int[width * height];
        bool restores = frame.Control.Disposal == GifDisposal.RestorePrevious;
        int[] drawn = restores ? [.. _pixels] : _pixels;
        Draw(frame, indices, drawn);
        Page page = ToPage(drawn);

        if (frame.Control.Disposal == GifDisposal.Clear)
        {
            for (int y = 0; y < frame.Height; y++)
                RowOf(frame, y, _pixels).Clear();
        }

        return page.OpaqueIfSolid().GreyIfColorless();
    }

    private Span<int> RowOf(GifFrame frame, int y, int[] pixels) =>
        pixels.AsSpan(((frame.Top + y) * width) + frame.Left, frame.Width);

    [MethodImpl(Jit.Hot)]
    private void Draw(GifFrame frame, byte[] indices, int[] pixels)
    {
        int[] colors = frame.Palette.Colors;
        int? transparent = frame.Control.Transparent;
        bool leavesPalette = false;
        for (int y = 0; y < frame.Height; y++)
        {
            Span<int> row = RowOf(frame, y, pixels);
            for (int x = 0; x < row.Length; x++)
            {
                int index = indices[(y * frame.Width) + x];
                if (index == transparent)
                    continue;
                leavesPalette |= index >= colors.Length;
                row[x] = Solid | (index < colors.Length ? colors[index] : 0);
            }
        }

        if (leavesPalette)
            losses.Add(Losses.OutsidePalette);
    }

    private Page ToPage(int[] pixels)
    {
        Channel Color(int color) => new(Array.ConvertAll(pixels, pixel => (ushort)ColorMap.Part(pixel, color)));
        Channel alpha = new(Array.ConvertAll(pixels, pixel => (ushort)(pixel == 0 ? 0 : byte.MaxValue)));
        return new Page(width, height, SampleType.Unsigned(8), [Color(0), Color(1), Color(2)], alpha);
    }
}
