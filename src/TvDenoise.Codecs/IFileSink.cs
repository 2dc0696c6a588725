using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Takes an operation's pages into a file, unless the source's own bytes will do.</summary>
internal interface IFileSink : IPageSink
{
    /// <summary>False as long as the source's own bytes are the result.</summary>
    bool HasBegun { get; }

    /// <summary>Completes the file, if it has been begun.</summary>
    void Finish();
}
