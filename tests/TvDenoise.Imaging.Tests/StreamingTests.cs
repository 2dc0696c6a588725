using System.Collections.Concurrent;
using TvDenoise.Codecs;
using static TvDenoise.Imaging.Tests.Pictures;

namespace TvDenoise.Imaging.Tests;

/// <summary>The way of a stack from file to file.</summary>
public class StreamingTests : FolderTests
{
    private const int Pages = 30;

    private static readonly TvImage Frames =
        Stack(Enumerable.Repeat(Sample("camera").Crop(200, 100, 48), Pages)).Noisy(15);
    private static readonly DenoiseOptions Given = new() { Beta = 20 };

    [Fact]
    public void A_streamed_file_has_the_pixels_of_memory_and_the_same_bytes_on_any_threads()
    {
        string source = Save(Frames, "in.tif");
        DenoiseReport report = ImageFile.Denoise(source, InFolder("one.tif"), context: new WorkContext(1));
        ImageFile.Denoise(source, InFolder("four.tif"), context: new WorkContext(4));
        TvImage expected = Frames.Denoise();
        Assert.Equal(expected.All(), ImageFile.Read(report.OutputPath).All());
        Assert.Equal(expected.Report.Energy, report.Energy);
        Assert.Equal(File.ReadAllBytes(InFolder("one.tif")), File.ReadAllBytes(InFolder("four.tif")));
    }

    [Fact]
    public void Interleaved_volumes_are_written_back_in_their_places()
    {
        string source = PathOf("tests/files/grey8-imagej.tif");
        DenoiseOptions volume = Given with { Volume = true };
        ImageFile.Denoise(source, InFolder("out.tif"), volume);
        Assert.Equal(ImageFile.Read(source).Denoise(volume).All(), ImageFile.Read(InFolder("out.tif")).All());
    }

    [Theory]
    [InlineData(false, false, 4)]
    [InlineData(false, true, 5)]
    [InlineData(true, false, 4)]
    public void Only_a_few_pages_or_one_volume_are_read_ahead_of_the_output(bool segments, bool asVolume, int most)
    {
        var layout = new StackLayout([.. Enumerable.Range(0, Pages).Chunk(5)], null);
        int held = 0;
        var heldAtRead = new ConcurrentBag<int>();
        var pages = new PageSet(Frames.Header with { Stack = layout }, Frames.PageSet.Infos, (number, _) =>
        {
            heldAtRead.Add(Interlocked.Increment(ref held));
            return Frames.Pages[number];
        });
        PageOperation operation = segments
            ? PageOperation.Segment(new(Foreground: [0], Background: [255], Beta: 10))
            : PageOperation.Denoise(Given with { Volume = asVolume });
        var sink = new CountingSink(() => Interlocked.Decrement(ref held));
        MemoryNeed need = operation.Require(Frames, keepsResult: false);
        WorkContext.Run(new WorkContext(2), need, work => operation.Run(pages, sink, work));
        Assert.Equal(Pages, heldAtRead.Count);
        Assert.InRange(heldAtRead.Max(), 1, most);
    }

    [Fact]
    public void Progress_counts_every_page()
    {
        var told = new List<double>();
        var context = new WorkContext { Progress = new Listener(progress => told.Add(progress.PagesDone)) };
        ImageFile.Denoise(Save(Frames, "in.tif"), InFolder("out.tif"), Given, context: context);
        Assert.Equal(Enumerable.Range(0, Pages + 1).Select(page => (double)page), told);
    }

    [Fact]
    public void A_stop_halfway_leaves_no_file()
    {
        using var stop = new CancellationTokenSource();
        string[] halfway = [];
        var context = new WorkContext(1, stop.Token)
        {
            Progress = new Listener(progress =>
            {
                if (progress.PagesDone != Pages / 2)
                    return;
                halfway = FileNames;
                stop.Cancel();
            }),
        };
        string source = Save(Frames, "in.tif");
        Assert.ThrowsAny<OperationCanceledException>(() =>
            ImageFile.Denoise(source, InFolder("out.tif"), Given, context: context));
        Assert.Equal(2, halfway.Length);
        Assert.Equal(["in.tif"], FileNames);
    }

    [Fact]
    public void A_bad_page_halfway_leaves_no_file()
    {
        string source = Save(Frames, "in.tif");
        byte[] bytes = File.ReadAllBytes(source);

        // Nearly all of the file is compressed samples.
        bytes.AsSpan((bytes.Length / 2) - 700, 24).Fill(0xFF);
        File.WriteAllBytes(source, bytes);
        var error = Assert.Throws<TvException>(() => ImageFile.Denoise(source, InFolder("out.tif"), Given));
        Assert.Equal(TvErrorId.CorruptImage, error.Id);
        Assert.Equal(["in.tif"], FileNames);
    }

    [Fact]
    public void A_limit_that_is_given_counts_all_pages()
    {
        string source = Save(Frames, "in.tif");
        ImageFile.Open(source, Pages * 48 * 48).Dispose();
        var error = Assert.Throws<TvException>(() => ImageFile.Open(source, (Pages * 48 * 48) - 1));
        Assert.Equal(TvErrorId.ImageTooLarge, error.Id);
    }

    [Fact]
    public void Open_files_are_measured_as_pictures_in_memory_are()
    {
        TvImage result = Frames.Denoise(Given);
        using ImageFile before = ImageFile.Open(Save(Frames, "before.tif"));
        using ImageFile after = ImageFile.Open(Save(result, "after.tif"));
        Assert.Equal(result.CompareWith(Frames).Ssim, after.CompareWith(before).Ssim);
        Assert.Equal(result.Report.Energy, after.MeasureEnergy(before, Given).Energy);
        Assert.Equal(result.MeasureMethodNoise().Image.All(), after.MeasureMethodNoise(before).Image.All());
        Assert.Equal(Frames.MeasureNoise().Beta, before.MeasureNoise().Beta);
    }

    [Fact]
    public void The_method_noise_of_a_large_stack_is_drawn_on_demand_from_files_that_have_not_changed()
    {
        TvImage Flat(int level) => Stack(Enumerable.Repeat(Draw(1000, 1000, 1, (_, _, _) => level), 17));
        TvImage noisy = Flat(102);
        string path = Save(Flat(100), "after.tif");
        MethodNoise Measure()
        {
            using ImageFile after = ImageFile.Open(path);
            return after.MeasureMethodNoise(noisy);
        }

        MethodNoise first = Measure();
        Assert.Equal((2, 147), (first.Mean, first.Image.GetSample(5, 5, 0, 16)));
        MethodNoise second = Measure();
        File.AppendAllText(path, "changed");
        Assert.Equal(TvErrorId.ReadFailed, Assert.Throws<TvException>(() => second.Image).Id);
    }

    private sealed class Listener(Action<PageProgress> report) : IProgress<PageProgress>
    {
        public void Report(PageProgress value) => report(value);
    }

    private sealed class CountingSink(Action appended) : IPageSink
    {
        public void Prepare(WorkedPage page)
        {
        }

        public void Append(WorkedPage page) => appended();
    }
}
