namespace TvDenoise.Imaging;

/// <summary>The <see cref="Denoiser"/> as an operation on the way to a file.</summary>
internal sealed class Denoising : PageOperation
{
    private readonly DenoiseOptions _options;

    public Denoising(DenoiseOptions options)
    {
        options.Validate();
        _options = options;
    }

    /// <summary>A given Beta always writes the file anew, even one of 0.</summary>
    internal override bool KeepsUnchangedFile => _options.Beta is null;

    internal override MemoryNeed Require(IPageSource source, bool keepsResult) =>
        DenoisingMemory.Require(source, _options, keepsResult);

    internal override IImageReport Run(PageSet pages, IPageSink sink, Work work) =>
        new Denoiser(pages, _options, work).Run(sink);
}
