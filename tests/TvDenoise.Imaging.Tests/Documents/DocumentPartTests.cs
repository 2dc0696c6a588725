using TvDenoise.Imaging.Documents;

namespace TvDenoise.Imaging.Tests;

public class DocumentPartTests
{
    [Theory]
    [InlineData(230, 200, 2)]
    [InlineData(5, 30, 4)]
    [InlineData(1, 1, 1)]
    public void The_closing_is_the_least_of_the_greatest_in_every_square(int width, int height, int radius)
    {
        var random = new Random(1);
        using var source = new Raster(width, height);
        using var closed = new Raster(width, height);
        for (int pixel = 0; pixel < source.Values.Length; pixel++)
            source.Values[pixel] = random.Next(1000);
        new Closing(source, radius).WriteTo(closed, Pictures.Threads);

        int[] offsets = [.. Enumerable.Range(-radius, (2 * radius) + 1)];
        float Greatest(int x, int y) => offsets.Max(down => offsets.Max(right => source[x + right, y + down]));
        float Closed(int x, int y) => offsets.Min(down => offsets.Min(right => Greatest(x + right, y + down)));
        IEnumerable<int> pixels = Enumerable.Range(0, width * height).Where(pixel => pixel % 7 == 0);
        Assert.All(pixels, pixel => Assert.Equal(Closed(pixel % width, pixel / width), closed.Values[pixel]));
    }

    [Fact]
    public void Edges_that_touch_are_one_chain()
    {
        string[] rows =
        [
            "a.a.a..b",
            "a.a.a.b.",
            ".a.a....",
            "......cc",
        ];
        Edge[] edges =
        [
            .. from y in Enumerable.Range(0, rows.Length)
               from x in Enumerable.Range(0, rows[y].Length)
               where rows[y][x] != '.'
               select new Edge(x, y, Slope: 1, Depth: 2, Grain: 0),
        ];
        var (chains, numbers) = Chain.Link(edges);
        Assert.Equal(edges.Select(edge => rows[edge.Y][edge.X] - 'a'), numbers);
        Assert.Equal([8, 2, 2], chains.Select(chain => chain.Length));
    }
}
