namespace TvDenoise.Imaging;

/// <summary>The memory that a call takes, known from headers alone.</summary>
/// <param name="Kept">The bytes that stay until the call ends.</param>
/// <param name="PerPage">The bytes for each page, or volume, that is being worked on.</param>
/// <param name="Pages">How many of them could be worked on at once.</param>
internal sealed record MemoryNeed(double Kept, double PerPage, double Pages)
{
    /// <summary>With some to spare, a thread goes on while an earlier page is still being solved.</summary>
    private const int PagesPerThread = 2;

    /// <summary>For work that reads a picture page by page, and makes as much again of each.</summary>
    public static MemoryNeed ToStream(IPageSource source)
    {
        ImageSize size = source.Size;
        double pages = Math.Ceiling(size.Pixels / Math.Max(1, size.LargestPage));
        double decoded = source.IsPageWise ? 0 : size.Bytes;
        return new(decoded, (size with { Pixels = size.LargestPage }).Bytes, pages);
    }

    /// <summary>For work that reads two pictures side by side.</summary>
    public static MemoryNeed ToStream(IPageSource source, IPageSource other)
    {
        MemoryNeed first = ToStream(source);
        MemoryNeed second = ToStream(other);
        return new(first.Kept + second.Kept, first.PerPage + second.PerPage, first.Pages);
    }

    /// <param name="advice">What to add to a refusal.</param>
    public static void RequireRoom(IPageSource source, ImageSize held, string advice)
    {
        try
        {
            source.RequireRoomFor(held);
        }
        catch (TvException error)
        {
            throw new TvException(error.Id, error.Message + advice);
        }
    }

    /// <summary>Adds a result that stays in memory, or refuses a picture that is too large for one.</summary>
    public MemoryNeed KeepingAll(IPageSource source)
    {
        const string Advice =
            " A result in memory holds all its pages. Saving straight to a file holds only a few.";
        RequireRoom(source, source.Size, source.IsPageWise && Pages > 1 ? Advice : "");
        return this with { Kept = source.Size.Bytes };
    }

    public int PagesAtOnce(int threads)
    {
        if (threads == 1 || Pages <= 1)
            return 1;
        double wanted = Math.Min(Pages, (double)PagesPerThread * threads);
        double fitting = (MemoryGate.Usable - Kept) / PerPage;
        return (int)Math.Max(1, Math.Min(wanted, fitting));
    }

    public double BytesWith(int pagesAtOnce) => Kept + (pagesAtOnce * PerPage);
}
