using System.Net;
using System.Security.Cryptography;
using System.Text;
using Exchange.Actors.Journal;
using Exchange.Node.VenueFiles;

namespace Exchange.Node.Server.Http;

/// <summary>The operator's token that every node has.</summary>
internal static class SharedToken
{
    public const string Variable = "EXCHANGE_ADMIN_TOKEN";
    public const string FileName = "admin.token";

    public static string? FromEnvironment() => Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } token ? Checked(token, Variable) : null;

    public static string FromFile(string path) => Checked(TextFile.Read(path), path);

    /// <summary>The token kept in a node's data folder, which is made at the first start.</summary>
    public static string InFolder(string folder)
    {
        string path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
            Make(path);
        return FromFile(path);
    }

    /// <summary>Slowing a guesser down is of use only if there is much to guess.</summary>
    public static void RequireLongOffLoopback(string token, IPAddress listening)
    {
        if (token.Length < TokenRow.MinLength && !IPAddress.IsLoopback(listening))
            throw CommandException.BadInput($"Off loopback, the token in {Variable} or {FileName} needs at least {TokenRow.MinLength} characters. Make one with: openssl rand -hex 32");
    }

    // It gets its name once it is whole, so a crash cannot leave an empty token.
    private static void Make(string path)
    {
        string draft = $"{path}.new";
        try
        {
            File.Delete(draft);
            using (var file = TextFile.CreateNew(draft, secret: true))
            {
                file.Write(Encoding.ASCII.GetBytes($"{RandomNumberGenerator.GetHexString(64, lowercase: true)}\n"));
                DiskSync.Flush(file);
            }
            File.Move(draft, path);
            DiskSync.FlushFolderOf(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw CommandException.Failed($"{path} cannot be written: {failure.Message}");
        }
    }

    private static string Checked(string text, string source) => AccessToken.IsWellFormed(text.Trim())
        ? text.Trim()
        : throw CommandException.BadInput($"{source}: a token is 1 to {AccessToken.MaxLength} printable ASCII characters, without spaces.");
}
