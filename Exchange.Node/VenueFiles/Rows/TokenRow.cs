namespace Exchange.Node.VenueFiles;

internal static class TokenRow
{
    public const int MinLength = 16;

    private const string HashPrefix = "sha256$";
    private const int HashDigits = 64;

    public static readonly Layout Layout = new("tokens.csv", Required: ["name", "role", "token"], Optional: [], HoldsSecrets: true);

    private static readonly (string Word, TokenRole Value)[] Roles =
        [("viewer", TokenRole.Viewer), ("operator", TokenRole.Operator), ("price-feed", TokenRole.PriceFeed)];

    /// <summary>The token, or null after faults.</summary>
    public static AccessToken? Parse(CsvRow row)
    {
        row.Conceal();
        row.Require(Layout.Required);
        var token = new AccessToken(row.Name("name")!, row.Choice("role", Roles).GetValueOrDefault(), Hash(row)!);
        if (AccessToken.SharedName.Equals(token.Name, StringComparison.OrdinalIgnoreCase))
            row.Fault("name", $"{AccessToken.SharedName} is the name of the node's own token; choose another");
        return row.IsSound ? token : null;
    }

    private static byte[]? Hash(CsvRow row)
    {
        bool hashed = row["token"].StartsWith(HashPrefix, StringComparison.OrdinalIgnoreCase);
        string? text = row.Checked("token", given =>
            hashed ? (given.Length == HashPrefix.Length + HashDigits && given.Skip(HashPrefix.Length).All(char.IsAsciiHexDigit) ? null
                : $"starts like a hash but is not {HashPrefix} and {HashDigits} hexadecimal digits")
            : given.Length >= MinLength && AccessToken.IsWellFormed(given) ? null
            : $"is not {MinLength} to {AccessToken.MaxLength} printable ASCII characters without spaces");
        if (text is null)
            return null;

        // Rows are compared by hash, so a token that comes twice shows in either form.
        byte[] hash = hashed ? Convert.FromHexString(text.AsSpan(HashPrefix.Length)) : AccessToken.HashOf(text);
        row.Accept("token", Convert.ToHexString(hash));
        return hash;
    }
}
