namespace TvDenoise.Imaging;

/// <summary>The settings of all pages of a picture, as a report gives them.</summary>
internal sealed class Choices
{
    /// <summary>Those of a document that has no picture.</summary>
    private static readonly Settings None = new(FidelityKind.L2, ColorMode.Opponent, 0, 0, null, null);

    /// <param name="settings">By page.</param>
    public Choices(PageSet pages, IReadOnlyList<Settings> settings)
    {
        int leading = Enumerable.Range(0, pages.Count)
            .OrderByDescending(number => settings[number].Beta > 0)
            .ThenByDescending(number => settings[number].NoiseSigma)
            .ThenByDescending(number => pages.Infos[number].IsColor)
            .FirstOrDefault();
        var all = new PageSettings[pages.Count];
        for (int number = 0; number < all.Length; number++)
            all[number] = new PageSettings(number, settings[number], pages.Infos[number]);
        Settings = settings.ElementAtOrDefault(leading) ?? None;
        Leading = all.ElementAtOrDefault(leading) ?? new PageSettings(leading, None, pages.FirstInfo);
        IsColor = pages.Infos.Any(page => page.IsColor);
        ByPage = Array.TrueForAll(all, Leading.Covers) ? null : Array.AsReadOnly(all);
    }

    /// <summary>Those of the noisiest page that is smoothed, which stand for the picture.</summary>
    public Settings Settings { get; }

    /// <inheritdoc cref="Settings"/>
    public PageSettings Leading { get; }

    public bool IsColor { get; }

    /// <summary>Null when the leading settings are those of every page.</summary>
    public IReadOnlyList<PageSettings>? ByPage { get; }
}
