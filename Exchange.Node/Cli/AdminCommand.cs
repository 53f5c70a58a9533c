using System.CommandLine;
using System.Text.Json;
using Exchange.Node.Server.Admin;
using Exchange.Node.VenueFiles;

namespace Exchange.Node.Cli;

/// <summary>The command for one of <see cref="Verbs.All"/>. It only gathers the fields; the node checks them.</summary>
internal sealed class AdminCommand
{
    private readonly Verb _verb;
    private readonly AdminConnection _connection;
    private readonly Command _command;
    private readonly Dictionary<string, Func<ParseResult, string?>> _fields = [];
    private readonly Argument<string[]> _pairs = new("column=value") { Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<bool> _passwordIn = new("--password-stdin") { Description = "Read the password from standard input, out of sight of other processes." };
    private readonly Option<string> _key = new("--key") { Description = "Repeat the request that had this key, without acting twice.", HelpName = "KEY" };

    private AdminCommand(Verb verb, AdminConnection connection)
    {
        (_verb, _connection, _command) = (verb, connection, new Command(verb.Name, verb.Help));
        foreach (var field in verb.AllFields)
            _fields[field.Name] = Add(field);
        if (verb.Columns.Length > 0)
        {
            _pairs.Description = $"As in the venue files; a blank value is the default. Columns: {string.Join(", ", verb.Columns)}.";
            _command.Add(_pairs);
        }
        if (verb.Columns.Contains(Request.Password))
            _command.Add(_passwordIn);
        if (verb is ActionVerb)
            _command.Add(_key);
        _command.SetAction(RunAsync);
    }

    public static Command Create()
    {
        var connection = new AdminConnection();
        var admin = new Command("admin", "Control a running venue.");
        foreach (var option in connection.Options)
            admin.Add(option);
        foreach (var verb in Verbs.All)
            admin.Add(new AdminCommand(verb, connection)._command);
        admin.Add(PrimaryCommand.Create(connection));
        return admin;
    }

    private Func<ParseResult, string?> Add(Field field)
    {
        string flag = $"--{field.Name.Replace('_', '-')}";
        if (field.IsArgument)
        {
            var argument = new Argument<string?>(field.Name)
            {
                Description = field.Help,
                Arity = field.IsRequired ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne,
            };
            _command.Add(argument);
            return parsed => parsed.GetValue(argument) is ['-', '-', ..] unknown
                ? throw CommandException.BadInput($"{_verb.Name} has no option {Printable.Short(unknown.Split('=')[0])}.")
                : field.Form == FieldForm.File ? TextFile.Read(parsed.GetValue(argument)!) : parsed.GetValue(argument);
        }

        if (field.Form == FieldForm.Switch)
        {
            var isOn = new Option<bool>(flag) { Description = field.Help };
            _command.Add(isOn);
            return parsed => parsed.GetValue(isOn) ? "true" : null;
        }

        var option = new Option<string?>(flag) { Description = field.Help };
        _command.Add(option);

        // With a script's empty variable, --reason $WHY --json would journal "--json" as the reason.
        return parsed => parsed.GetValue(option) is ['-', '-', ..]
            ? throw CommandException.BadInput($"{flag} needs a value, and is followed by another option.")
            : parsed.GetValue(option);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        using var client = _connection.Open(parsed);
        var fields = Gather(parsed);
        if (_verb is ListingVerb listing)
        {
            string query = string.Join('&', fields.Select(field => $"{field.Key}={Uri.EscapeDataString(field.Value)}"));
            return _connection.Print(parsed, await client.SendAsync($"{_verb.Path}?{query}", null, null, stop), answer => JsonTable.Lines(answer, listing.Shown));
        }

        string key = parsed.GetValue(_key) ?? Guid.NewGuid().ToString();
        if (!ActionVerb.IsKey(key))
            throw CommandException.BadInput($"--key: {ActionVerb.KeyRule}");
        return _connection.Print(parsed, await client.SendAsync(_verb.Path, JsonSerializer.SerializeToUtf8Bytes(fields), key, stop), InWords);
    }

    private static IEnumerable<string> InWords(JsonElement action)
    {
        yield return $"Action {action.GetProperty("number")}, {action.GetProperty("what")}. {action.GetProperty("summary")}";
        if (action.GetProperty("finished").ValueKind == JsonValueKind.Null)
            yield return $"Follow it with: exchange admin actions {action.GetProperty("number")}";
    }

    private Dictionary<string, string> Gather(ParseResult parsed)
    {
        var fields = _fields.Select(field => (field.Key, Value: field.Value(parsed)))
            .Where(field => field.Value is not null).ToDictionary(field => field.Key, field => field.Value!);
        string[] pairs = _verb.Columns.Length == 0 ? [] : parsed.GetValue(_pairs) ?? [];
        if (_verb.Columns.Contains(Request.Password) && parsed.GetValue(_passwordIn))
            pairs = [.. pairs, $"{Request.Password}={Console.In.ReadLine()}"];

        // A faulty pair is not quoted, since it may be a password.
        foreach (var (index, pair) in pairs.Index())
        {
            if (pair.Split('=', 2) is not [var column, var value] || !_verb.Columns.Contains(Layout.ColumnOf(column)) || column.StartsWith('-'))
                throw CommandException.BadInput($"Pair {index + 1} is not column=value with one of these columns: {string.Join(", ", _verb.Columns)}.");
            if (!fields.TryAdd(Layout.ColumnOf(column), value))
                throw CommandException.BadInput($"The column {column} is given twice.");
        }
        return fields;
    }
}
