using System.Globalization;

namespace TvDenoise.Solver.Tests;

public class WorkersTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void Every_band_runs_once_and_no_two_calls_share_a_slot(int threads)
    {
        var workers = new Workers(threads);
        foreach (int bands in new[] { 0, 1, 2, 5, 7, 100 })
        {
            var runs = new int[bands];
            var inSlot = new int[Math.Min(bands, threads)];
            workers.ForBands(bands, (band, slot) =>
            {
                Assert.Equal(1, Interlocked.Increment(ref inSlot[slot]));
                Interlocked.Increment(ref runs[band]);
                Thread.SpinWait(500);
                Interlocked.Decrement(ref inSlot[slot]);
            });
            Assert.All(runs, count => Assert.Equal(1, count));
        }
    }

    [Fact]
    public async Task Jobs_never_wait_for_each_other_whether_their_threads_are_new_or_kept()
    {
        foreach (int jobs in new[] { 1, 3, 2, 9, 9, 1 })
        {
            using var allStarted = new Barrier(jobs);
            void Meet() => Assert.True(allStarted.SignalAndWait(TimeSpan.FromMinutes(1)));
            await Task.WhenAll(Enumerable.Range(0, jobs).Select(_ => JobThreads.Start(Meet)));
        }
    }

    [Fact]
    public async Task A_job_has_the_culture_of_its_caller_on_a_thread_that_another_has_used()
    {
        foreach (string separator in new[] { ",", ".", "'" })
        {
            var culture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = separator } };
            CultureInfo.CurrentCulture = culture;
            await JobThreads.Start(() => Assert.Same(culture, CultureInfo.CurrentCulture));
        }
    }

    [Fact]
    public void A_failure_in_any_band_reaches_the_caller()
    {
        static void FailInLast(int band, int slot)
        {
            if (band == 9)
                throw new FormatException();
        }

        Assert.Throws<FormatException>(() => new Workers(3).ForBands(10, FailInLast));
    }
}
