namespace TvDenoise.Imaging;

/// <summary>Where an operation puts its pages: a file, or memory.</summary>
internal interface IPageSink
{
    /// <summary>Does what need not wait for the page's turn, such as encoding it. Any thread may.</summary>
    void Prepare(WorkedPage page);

    /// <summary>Takes the prepared pages one at a time, in the order of the pages or of their volumes.</summary>
    void Append(WorkedPage page);
}

/// <param name="IsUnchanged">Whether the result has the very samples of the file's page.</param>
internal sealed record WorkedPage(int Number, Page Source, Page Result, bool IsUnchanged);
