using System.Runtime.CompilerServices;
using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>A square of 16 x 16 pixels that has no perfectly flat part, and so may show the noise.</summary>
/// <param name="Clipped">The share of its samples that are black or white.</param>
internal sealed record Patch(QuantizedPage QuantizedPage, int Start, double Clipped)
{
    public const int Side = 16;
    public const int Scales = 4;

    private const int MostPatches = 4096;

    /// <summary>Noise leaves few 2 x 2 cells of one colour. With this share of them, a patch is drawn or blank.</summary>
    private const double FlatCells = 0.25;

    /// <summary>With a smaller share of usable patches, those are the busiest corners of a drawing.</summary>
    private const double LeastUsable = 0.03;

    /// <summary>Patches from all over the pages, less the most clipped, since clipping hides noise.</summary>
    public static Patch[] Sample(IReadOnlyList<QuantizedPage> sheets)
    {
        double total = sheets.Sum(sheet => (double)(sheet.Page.Width / Side) * (sheet.Page.Height / Side)), share = Math.Min(1, MostPatches / total);
        var random = new SplitMix(0);
        var patches = new List<Patch>();
        foreach (QuantizedPage sheet in sheets)
        {
            for (int y = 0; y + Side <= sheet.Page.Height; y += Side)
            {
                for (int x = 0; x + Side <= sheet.Page.Width; x += Side)
                {
                    if (random.Next() < share && Inspect(sheet, (y * sheet.Page.Width) + x) is { } patch)
                        patches.Add(patch);
                }
            }
        }

        if (patches.Count == 0 || patches.Count < LeastUsable * share * total)
            return [];
        double[] clipped = [.. patches.Select(patch => patch.Clipped)];
        Array.Sort(clipped);
        double limit = Math.Max(0.05, clipped[clipped.Length / 4]);
        return [.. patches.FindAll(patch => patch.Clipped <= limit)];
    }

    /// <summary>Adds the variance of the diagonal Haar details at 1, 2, 4 and 8 pixels to <paramref name="diagonals"/>.</summary>
    /// <param name="photons">Whether to take 2 sqrt(value) first, which gives photon noise one variance throughout: the gain.</param>
    /// <returns>How busy the patch is, from its other details, which white noise leaves independent of the diagonal ones.</returns>
    [MethodImpl(Jit.Hot)]
    public double Analyze(ColorAxis axis, bool photons, double[] diagonals)
    {
        Span<int> row = stackalloc int[Side];
        Span<float> values = stackalloc float[Side * Side];
        int white = QuantizedPage.Page.Type.MaxLevel;
        axis = QuantizedPage.Page.IsColor ? axis : ColorAxis.Grey[0];
        float step = (float)(Plane.White / white / axis.Length);
        for (int y = 0; y < Side; y++)
        {
            axis.Apply(QuantizedPage.Colors, white, Start + (y * QuantizedPage.Page.Width), row);
            for (int x = 0; x < Side; x++)
                values[(y * Side) + x] = photons ? 2 * (float)Math.Sqrt(row[x] * step) : row[x] * step;
        }

        double busyness = 0;
        for (int scale = 0, side = Side / 2; scale < Scales; scale++, side /= 2)
        {
            double across = 0, down = 0, squares = 0, diagonal = 0, cells = side * side;
            for (int y = 0; y < side; y++)
            {
                for (int x = 0, at = 2 * y * Side; x < side; x++, at += 2)
                {
                    float a = values[at], b = values[at + 1], c = values[at + Side], d = values[at + Side + 1];
                    float horizontal = (a - b + c - d) / 2, vertical = (a + b - c - d) / 2, twist = (a - b - c + d) / 2;
                    (across, down, squares, diagonal) = (across + horizontal, down + vertical, squares + (horizontal * horizontal) + (vertical * vertical), diagonal + (twist * twist));
                    values[(y * Side) + x] = (a + b + c + d) / 2;
                }
            }

            diagonals[scale] += diagonal / cells;

            // Their means are a plain slope, which hides no noise. The few details at 4 pixels count less.
            if (side > 1)
                busyness += (squares - (((across * across) + (down * down)) / cells)) / (cells - 1) / (side == 2 ? 4 : 1);
        }

        return busyness;
    }

    [MethodImpl(Jit.Hot)]
    private static Patch? Inspect(QuantizedPage sheet, int start)
    {
        int width = sheet.Page.Width, white = sheet.Page.Type.MaxLevel, flat = 0, clipped = 0;
        for (int y = 0; y < Side; y += 2)
        {
            for (int at = start + (y * width), end = at + Side; at < end; at += 2)
            {
                int varies = 0;
                foreach (ushort[] levels in sheet.Colors)
                {
                    int a = levels[at];
                    varies |= (a ^ levels[at + 1]) | (a ^ levels[at + width]) | (a ^ levels[at + width + 1]);
                    clipped += (a == 0) | (a == white) ? 1 : 0;
                }

                flat += varies == 0 ? 1 : 0;
                if (sheet.Hidden?[at] == true)
                    return null;
            }
        }

        const double Cells = Side * Side / 4;
        return flat < FlatCells * Cells ? new Patch(sheet, start, clipped / (Cells * sheet.Colors.Length)) : null;
    }
}
