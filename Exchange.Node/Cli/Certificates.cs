using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Exchange.Node.Cli;

/// <summary>Reads PEM files, naming the one that is at fault.</summary>
internal static class Certificates
{
    // By way of PKCS #12, because Windows cannot use a key that is only in memory for TLS.
    public static X509Certificate2 WithKey(string certificateFile, string keyFile) => Read($"{certificateFile} with {keyFile}", () =>
    {
        using var pem = X509Certificate2.CreateFromPemFile(certificateFile, keyFile);
        return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
    });

    /// <summary>The member ports' certificate with the chain that follows it in its file, or null for no TLS.</summary>
    public static SslStreamCertificateContext? ForMembers(string? certificateFile, string? keyFile) => (certificateFile, keyFile) switch
    {
        (null, null) => null,
        ({ } certificate, { } key) => SslStreamCertificateContext.Create(WithKey(certificate, key), Authorities(certificate), offline: true),
        _ => throw CommandException.BadInput("--tls-cert and --tls-key go together."),
    };

    public static X509Certificate2Collection Authorities(string file) => Read(file, () =>
    {
        var authorities = new X509Certificate2Collection();
        authorities.ImportFromPemFile(file);
        return authorities.Count > 0 ? authorities : throw new CryptographicException("it holds no certificate");
    });

    private static T Read<T>(string what, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw CommandException.BadInput($"{what} cannot be read as PEM: {failure.Message}");
        }
    }
}
