using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs.Gif;

/// <summary>Chooses a palette by halving, again and again, the group of colours that varies most.</summary>
/// <remarks>
/// There is no dithering, which would be noise again. The cost follows the frame's colours, where
/// ImageSharp's Wu quantiser fills a table of a million cells for each frame, however small.
/// </remarks>
internal static class ColorReduction
{
    /// <param name="colors">Each pixel's, as 0xRRGGBB. They are replaced by the palette's.</param>
    [MethodImpl(Jit.Hot)]
    public static void Reduce(int[] colors, int mostColors, CancellationToken token)
    {
        Shade[] shades = Count(colors, token);
        List<Group> groups = [new Group(shades, 0, shades.Length)];
        while (groups.Count < mostColors)
        {
            token.ThrowIfCancellationRequested();
            Group widest = groups.Aggregate((one, other) => other.Error > one.Error ? other : one);
            if (widest.Error == 0)
                break;
            groups.Remove(widest);
            groups.AddRange(widest.Split());
        }

        var replacements = new Dictionary<int, int>(shades.Length);
        foreach (Group group in groups)
            group.AddTo(replacements);
        for (int pixel = 0; pixel < colors.Length; pixel++)
            colors[pixel] = replacements[colors[pixel]];
    }

    [MethodImpl(Jit.Hot)]
    private static Shade[] Count(int[] colors, CancellationToken token)
    {
        const int PixelsBetweenStops = 1 << 16;
        var counts = new Dictionary<int, int>();
        for (int pixel = 0; pixel < colors.Length; pixel++)
        {
            if (pixel % PixelsBetweenStops == 0)
                token.ThrowIfCancellationRequested();
            counts.TryGetValue(colors[pixel], out int count);
            counts[colors[pixel]] = count + 1;
        }

        return [.. counts.Select(pair => new Shade(pair.Key, pair.Value))];
    }

    private readonly record struct Shade(int Color, int Pixels);

    /// <summary>A stretch of the shades, which is to share one entry of the palette.</summary>
    private sealed class Group
    {
        private readonly Shade[] _shades;
        private readonly int _start;
        private readonly int _end;
        private readonly double[] _means = new double[3];
        private readonly double[] _errors = new double[3];

        [MethodImpl(Jit.Hot)]
        public Group(Shade[] shades, int start, int end)
        {
            (_shades, _start, _end) = (shades, start, end);
            for (int part = 0; part < _means.Length; part++)
            {
                long pixels = 0;
                long sum = 0;
                long squares = 0;
                foreach (Shade shade in shades.AsSpan(start, end - start))
                {
                    long level = ColorMap.Part(shade.Color, part);
                    pixels += shade.Pixels;
                    sum += shade.Pixels * level;
                    squares += shade.Pixels * level * level;
                }

                _means[part] = (double)sum / pixels;
                _errors[part] = squares - (sum * _means[part]);
            }

            Error = _errors.Sum();
        }

        /// <summary>The squared distances of its pixels from their mean.</summary>
        public double Error { get; }

        /// <summary>At the mean of red, green or blue, whichever varies most.</summary>
        [MethodImpl(Jit.Hot)]
        public Group[] Split()
        {
            int part = Array.IndexOf(_errors, _errors.Max());
            int middle = _start;
            for (int index = _start; index < _end; index++)
            {
                if (ColorMap.Part(_shades[index].Color, part) > _means[part])
                    continue;
                (_shades[index], _shades[middle]) = (_shades[middle], _shades[index]);
                middle++;
            }

            return [new Group(_shades, _start, middle), new Group(_shades, middle, _end)];
        }

        public void AddTo(Dictionary<int, int> replacements)
        {
            int Level(int part) => (int)Math.Round(_means[part]);
            int mean = ColorMap.Join(Level(0), Level(1), Level(2));
            for (int index = _start; index < _end; index++)
                replacements.Add(_shades[index].Color, mean);
        }
    }
}
