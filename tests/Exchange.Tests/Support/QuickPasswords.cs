using System.Security.Cryptography;
using System.Text;
using Exchange.Actors.Sessions;

namespace Exchange.Tests.Support;

/// <summary>Hashing in earnest would be most of a test's time, so these hashes have one round.</summary>
internal static class QuickPasswords
{
    public static string Hash(string password) =>
        $"{Passwords.Prefix}1$AAAA${Convert.ToBase64String(Rfc2898DeriveBytes.Pbkdf2(Encoding.UTF8.GetBytes(password), new byte[3], 1, HashAlgorithmName.SHA256, 32))}";

    /// <summary>Only the passwords that tests/venue ships are replaced.</summary>
    public static VenueDefinition WithQuickPasswords(this VenueDefinition venue) => venue with
    {
        Sessions = [.. venue.Sessions.Select(each => each.Password.StartsWith("test-", StringComparison.Ordinal) ? each with { Password = Hash(each.Password) } : each)],
    };
}
