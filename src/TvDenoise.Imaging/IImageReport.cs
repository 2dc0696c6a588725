namespace TvDenoise.Imaging;

/// <summary>What a <see cref="PageOperation"/> did to one picture. Only this library implements it.</summary>
public interface IImageReport
{
    /// <summary>Null for a picture that was made in memory.</summary>
    string? SourcePath { get; }

    /// <summary>Null unless the result was saved as it was made.</summary>
    string? OutputPath { get; }

    /// <summary>Whether every sample of the result is that of the input.</summary>
    bool IsUnchanged { get; }

    internal void SetOutputPath(string path);
}
