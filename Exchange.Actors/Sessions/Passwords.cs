using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Exchange.Actors.Sessions;

/// <summary>Session passwords, kept as <c>pbkdf2-sha256$ITERATIONS$SALT$HASH</c> with salt and hash in Base64.</summary>
internal static class Passwords
{
    public const string Prefix = "pbkdf2-sha256$";
    private const int Iterations = 100_000;
    private const int MaxIterations = 1_000_000;
    private const int HashBytes = 32;

    /// <summary>Does this claim to be a hash? <see cref="IsWellFormed"/> says whether it is one.</summary>
    public static bool LooksHashed(string password) => password.StartsWith(Prefix, StringComparison.Ordinal);

    public static bool IsWellFormed(string hashed) => Split(hashed) is not null;

    public static string Hash(string password, byte[] salt) =>
        $"{Prefix}{Iterations}${Convert.ToBase64String(salt)}${Convert.ToBase64String(Derive(password, salt, Iterations))}";

    public static bool Verify(string password, string hashed) =>
        Split(hashed) is var (iterations, salt, hash) && CryptographicOperations.FixedTimeEquals(hash, Derive(password, salt, iterations));

    private static byte[] Derive(string password, byte[] salt, int iterations) =>
        Rfc2898DeriveBytes.Pbkdf2(Encoding.UTF8.GetBytes(password), salt, iterations, HashAlgorithmName.SHA256, HashBytes);

    private static (int Iterations, byte[] Salt, byte[] Hash)? Split(string hashed)
    {
        if (!LooksHashed(hashed) || hashed.Split('$') is not [_, var count, var salt, var hash])
            return null;
        bool valid = int.TryParse(count, NumberStyles.None, CultureInfo.InvariantCulture, out int iterations) && iterations is >= 1 and <= MaxIterations
            && System.Buffers.Text.Base64.IsValid(salt) && System.Buffers.Text.Base64.IsValid(hash, out int length) && length == HashBytes;
        return valid ? (iterations, Convert.FromBase64String(salt), Convert.FromBase64String(hash)) : null;
    }
}
