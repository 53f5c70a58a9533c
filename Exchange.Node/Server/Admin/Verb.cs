namespace Exchange.Node.Server.Admin;

/// <summary>How a field is given on the command line. Over HTTP, all are given alike.</summary>
internal enum FieldForm
{
    Option,
    Switch,
    Argument,
    OptionalArgument,

    /// <summary>An argument that names a file. The field is the file's text, which no action's wording repeats.</summary>
    File,
}

internal sealed record Field(string Name, string Help, FieldForm Form = FieldForm.Option)
{
    public bool IsArgument => Form is FieldForm.Argument or FieldForm.OptionalArgument or FieldForm.File;

    public bool IsRequired => Form is FieldForm.Argument or FieldForm.File;
}

/// <summary>One thing that an operator can ask for. Its entry in <see cref="Verbs.All"/> makes both its route and its command.</summary>
internal abstract record Verb(string Name, string Help, Field[] Fields)
{
    public string Path => $"admin/{Name}";

    /// <summary>Its own fields, and those that every verb of its kind has.</summary>
    public virtual IEnumerable<Field> AllFields => Fields;

    /// <summary>The columns of a venue file that it takes, which the command line gives as column=value.</summary>
    public string[] Columns { get; init; } = [];
}

/// <summary>A POST for operators, which is journaled.</summary>
/// <param name="Group">The class that handles the verb. An instance of it is the first argument of each handler.</param>
/// <param name="Read">Gives the record for the operations desk. The record is dropped if a field has a fault.</param>
internal sealed record ActionVerb(
    string Name, string Help, Field[] Fields, Type Group, Func<object, Request, Task<object?>> Read)
    : Verb(Name, Help, Fields)
{
    public const string KeyHeader = "Idempotency-Key";
    public const string KeyRule = "a key is 1 to 128 printable ASCII characters, without spaces.";
    public const int UsualWaitSeconds = 10;
    public const int MaxWaitSeconds = 60;

    private static readonly Field[] Common =
    [
        new("reason", "Why, on one line. It is required, and journaled."),
        new("by", "Who is acting, journaled beside the token's name."),
        new("wait", $"Seconds to wait for it to finish: {UsualWaitSeconds} by default, at most {MaxWaitSeconds}."),
    ];

    public override IEnumerable<Field> AllFields => [.. Fields, .. Common];

    /// <summary>The counts that its answer gives even when they are zero.</summary>
    public Counts Reports { get; init; }

    /// <summary>What is left to do outside the journal once the action is on record, given how long it may take.</summary>
    public Func<object, Request, ActionReport, TimeSpan, Task<ActionReport>>? Then { get; init; }

    public static bool IsKey(string key) => key.Length is > 0 and <= 128 && !key.AsSpan().ContainsAnyExceptInRange('!', '~');
}

[Flags]
internal enum Counts
{
    None = 0,
    Connections = 1,
    Orders = 2,
    Trades = 4,
}

/// <summary>A GET for viewers and operators.</summary>
/// <param name="Group">The class that handles the verb. An instance of it is the first argument of the handler.</param>
/// <param name="Body">The type that describes the answer in the OpenAPI document.</param>
internal sealed record ListingVerb(
    string Name, string Help, Field[] Fields, Type Group, Type Body, Func<object, Request, Task<object>> Answer)
    : Verb(Name, Help, Fields)
{
    /// <summary>The keys that fit in a table on a terminal; without any, all.</summary>
    public string[] Shown { get; init; } = [];
}
