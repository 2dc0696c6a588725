using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>A file that is being written page by page.</summary>
internal interface IPageEncoder
{
    /// <summary>May be called from several threads at once, in any order.</summary>
    /// <returns>The step that adds the page to the file. One step is taken at a time.</returns>
    Action Encode(Page page, int number);

    void Finish();
}
