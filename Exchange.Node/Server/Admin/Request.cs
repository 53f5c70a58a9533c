using System.Net;
using Exchange.Node.VenueFiles;

namespace Exchange.Node.Server.Admin;

/// <summary>The fields of one request, read as the cells of a venue file are.</summary>
internal sealed class Request
{
    public const string Password = "password";

    private const int MaxValueLength = 1000;

    private readonly Faults _faults = new();
    private readonly Dictionary<string, string> _given;
    private readonly Verb _verb;
    private readonly List<string> _warnings = [];

    /// <exception cref="ApiException">A field is unknown, missing or not one line of text.</exception>
    public Request(Verb verb, IEnumerable<KeyValuePair<string, string>> given, CancellationToken stop)
    {
        (_verb, _given, Stop) = (verb, new(given), stop);
        Row = RowOf(_given);
        if (verb.Columns.Contains(Password))
            Row.Conceal();
        string[] known = [.. verb.AllFields.Select(field => field.Name), .. verb.Columns];
        foreach (string name in _given.Keys.Except(verb.Fields.Where(field => field.Form == FieldForm.File).Select(field => field.Name)))
        {
            if (known.Contains(name))
                Row.Text(name, MaxValueLength);
            else
                Row.Fault(Printable.Short(name), $"{verb.Name} takes {(known.Length == 0 ? "no fields" : $"only {string.Join(", ", known)}")}");
        }
        Row.Require(verb.Fields.Where(field => field.IsRequired).Select(field => field.Name));
        Check();
    }

    public CsvRow Row { get; }

    public CancellationToken Stop { get; }

    /// <summary>The token that a listing was asked for with.</summary>
    public AccessToken? Token { get; init; }

    /// <summary>Warnings about values that are accepted but are probably mistakes.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>The request in words for the journal, without its secrets.</summary>
    public string What => string.Join(' ', [
        _verb.Name,
        .. _verb.Fields.Where(each => this[each.Name] is not null)
            .Select(each => each.Form == FieldForm.File ? $"({_given[each.Name].Length} characters)" : each.IsArgument ? Row[each.Name] : Pair(each.Name)),
        .. _verb.Columns.Where(Has).Select(Pair)]);

    /// <summary>Null if it is left out or blank.</summary>
    public string? this[string name] => Row[name] is { Length: > 0 } text ? text : null;

    public static ApiException NotFound(string kind, string name) => new(HttpStatusCode.NotFound, $"There is no {kind} {name}. Case matters.");

    /// <summary>A file's text, with its lines where they were and each ending in <c>\n</c>.</summary>
    public string FileText(string name) => _given[name].TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    public void Warn(string column, string cause) => _warnings.Add($"Warning, {column}: {cause}.");

    public bool Has(string name) => _given.ContainsKey(name);

    /// <summary>The given columns over a row's present values. A blank one goes back to its default.</summary>
    public CsvRow Over(IEnumerable<KeyValuePair<string, object?>> present)
    {
        if (!_verb.Columns.Any(Has))
            throw ApiException.BadInput($"Give at least one of these columns: {string.Join(", ", _verb.Columns)}.");
        var cells = present.Select(cell => KeyValuePair.Create(cell.Key, FormattableString.Invariant($"{cell.Value}")));
        return RowOf(_given.Where(cell => _verb.Columns.Contains(cell.Key)).UnionBy(cells, cell => cell.Key));
    }

    /// <exception cref="ApiException">Lists the faults found so far.</exception>
    public void Check()
    {
        if (_faults.Count > 0)
            throw ApiException.BadInput([.. _faults.All.Select(fault => $"{fault.Place.Column}: {fault.Cause}")]);
    }

    private CsvRow RowOf(IEnumerable<KeyValuePair<string, string>> cells) => new(cells, new Place(_verb.Name), _faults);

    private string Pair(string name) =>
        name == Password ? $"{name}=(hidden)" : Row[name].Contains(' ', StringComparison.Ordinal) ? $"{name}=\"{Row[name]}\"" : $"{name}={Row[name]}";
}
