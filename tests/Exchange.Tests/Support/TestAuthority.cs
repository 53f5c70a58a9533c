using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Exchange.Tests.Support;

/// <summary>A certificate authority for one test.</summary>
internal sealed class TestAuthority
{
    private readonly DateTimeOffset _from = DateTimeOffset.UtcNow.AddDays(-1);

    public TestAuthority()
    {
        var request = new CertificateRequest($"CN=authority {Guid.NewGuid()}", ECDsa.Create(), HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        Certificate = request.CreateSelfSigned(_from, _from.AddDays(3));
    }

    public X509Certificate2 Certificate { get; }

    /// <summary>For a client that trusts this authority alone.</summary>
    public SslClientAuthenticationOptions Trust() => new()
    {
        TargetHost = "localhost",
        CertificateChainPolicy = new() { TrustMode = X509ChainTrustMode.CustomRootTrust, CustomTrustStore = { Certificate }, RevocationMode = X509RevocationMode.NoCheck },
    };

    /// <summary>A certificate for localhost, with its key.</summary>
    public X509Certificate2 Issue()
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        return new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256).Create(Certificate, _from, _from.AddDays(2), Guid.NewGuid().ToByteArray()).CopyWithPrivateKey(key);
    }

    /// <summary>Writes a new certificate, its key and the authority's as PEM files.</summary>
    public (string Certificate, string Key, string Authority) Write(TempFolder folder, string name)
    {
        var issued = Issue();
        return (
            folder.Write($"{name}.pem", issued.ExportCertificatePem()),
            folder.Write($"{name}.key", issued.GetECDsaPrivateKey().ExportPkcs8PrivateKeyPem()),
            folder.Write($"{name}-ca.pem", Certificate.ExportCertificatePem()));
    }
}
