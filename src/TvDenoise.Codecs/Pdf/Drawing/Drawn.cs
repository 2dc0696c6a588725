namespace TvDenoise.Codecs.Pdf;

/// <summary>The pictures that a page or a form draws, each where it is largest.</summary>
internal sealed class Drawn
{
    /// <summary>Stands for the pictures inside the content itself, which are no objects.</summary>
    public const long Inline = -1;

    private readonly Dictionary<long, Transform> _places = [];
    private readonly List<long> _pictures = [];

    /// <summary>The numbers of their objects, in the order of drawing.</summary>
    public IReadOnlyList<long> Pictures => _pictures;

    /// <summary>False if some content could not be read, so that there may be more.</summary>
    public bool IsWhole { get; set; } = true;

    public Transform this[long picture] => _places[picture];

    public void Add(long picture, Transform place)
    {
        bool isNew = !_places.TryGetValue(picture, out Transform before);
        if (isNew)
            _pictures.Add(picture);
        if (isNew || place.Area > before.Area)
            _places[picture] = place;
    }

    public void Add(Drawn form, Transform place)
    {
        IsWhole &= form.IsWhole;
        foreach (long picture in form.Pictures)
            Add(picture, form[picture].Then(place));
    }
}
