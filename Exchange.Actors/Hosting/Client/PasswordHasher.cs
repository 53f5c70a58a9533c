using System.Security.Cryptography;
using System.Text;
using Exchange.Actors.Sessions;

namespace Exchange.Actors.Hosting;

/// <summary>Hashes secrets with the venue's own salt, so that each has the same hash on every node and at every start.</summary>
internal sealed class PasswordHasher(byte[] salt)
{
    /// <summary>A scenario's session has no socket, and so no password.</summary>
    public static bool NeedsHash(MemberSession session) => session.Protocol != SessionProtocol.Scenario && !Passwords.LooksHashed(session.Password);

    public MemberSession Hashed(MemberSession session) => NeedsHash(session)
        ? session with { Password = Passwords.Hash(session.Password, HMACSHA256.HashData(salt, Encoding.UTF8.GetBytes(session.Name))[..16]) }
        : session;

    /// <summary>A quick hash of the file with the passwords would let a reader of the journal guess them quickly.</summary>
    public FileVersion Hashed(FileVersion version) =>
        version.File == "sessions.csv" ? version with { Fingerprint = Passwords.Hash(version.Fingerprint, salt).Split('$')[^1] } : version;
}
