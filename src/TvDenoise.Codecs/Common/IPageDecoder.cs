using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>A file whose headers are read, and whose pages can be decoded one by one.</summary>
internal interface IPageDecoder
{
    IReadOnlyList<PageInfo> Infos { get; }

    StackLayout? Stack { get; }

    /// <summary>What the file has and the pages do not. Decoding may add to it.</summary>
    LossList Losses { get; }

    /// <inheritdoc cref="SourceFormat.HasUnreadData"/>
    bool HasUnreadData { get; }

    /// <summary>The most that decoding any one page holds.</summary>
    ImageSize HeldSize { get; }

    /// <summary>Whether the pixels are far more than any real file of this length holds.</summary>
    bool IsInflated { get; }

    /// <summary>May be called from several threads at once.</summary>
    Page Decode(int number, Workers workers);
}
