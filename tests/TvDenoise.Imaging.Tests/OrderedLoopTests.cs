namespace TvDenoise.Imaging.Tests;

public class OrderedLoopTests
{
    [Theory]
    [InlineData(1, 4)]
    [InlineData(2, 4)]
    [InlineData(8, 4)]
    public void Items_are_taken_in_order_and_no_more_are_held_than_the_window(int window, int threads)
    {
        int held = 0;
        var taken = new List<(int Item, int Held)>();
        new Work(new Workers(threads), window).InOrder(
            200,
            item =>
            {
                int heldNow = Interlocked.Increment(ref held);
                Thread.Sleep(item % 50 == 0 ? 20 : 0);
                return (item, heldNow);
            },
            made =>
            {
                taken.Add(made);
                Interlocked.Decrement(ref held);
            });
        Assert.Equal(Enumerable.Range(0, 200), taken.Select(made => made.Item));
        Assert.InRange(taken.Max(made => made.Held), 1, window);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_failure_ends_the_loop_and_those_who_wait(bool whileMaking)
    {
        int last = -1;
        var work = new Work(new Workers(4), pagesAtOnce: 2);
        Assert.Throws<InvalidDataException>(() => work.InOrder(
            100,
            item => whileMaking ? FailAtFive(item) : item,
            item => last = whileMaking ? item : FailAtFive(item)));
        Assert.InRange(last, 3, 4);

        static int FailAtFive(int item) => item == 5 ? throw new InvalidDataException() : item;
    }
}
