namespace Exchange.Node.VenueFiles;

/// <summary>A file's name and the columns that it may have.</summary>
/// <param name="HoldsSecrets">If so, messages quote nothing from the file.</param>
internal sealed record Layout(string File, string[] Required, string[] Optional, bool HoldsSecrets = false)
{
    public string[] Columns => [.. Required, .. Optional];

    /// <summary>For a publisher's file: whether a line with these columns is its header. Such a file has many columns that we do not read.</summary>
    public Func<string[], bool>? Signature { get; init; }

    /// <summary>Columns that are known by the form of their names.</summary>
    public Func<string, bool>? Pattern { get; init; }

    public bool IsPublished => Signature is not null;

    public bool Knows(string column) => Required.Contains(column) || Optional.Contains(column) || Pattern?.Invoke(column) == true;

    /// <summary>The column that a heading stands for: <c>Tick Name</c> is <c>tick_name</c>.</summary>
    public static string ColumnOf(string heading) =>
        string.Join('_', heading.ToLowerInvariant().Split([' ', '\u00A0', '\t', '\n', '-'], StringSplitOptions.RemoveEmptyEntries));
}
