using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Akka.Remote.Transport.DotNetty;

namespace Exchange.Actors.Hosting;

/// <summary>Mutual TLS between nodes. Whoever has a certificate from the cluster's own authority is a node, so that authority must sign nothing else.</summary>
/// <param name="certificate">This node's, with its private key.</param>
internal sealed class ClusterTls(X509Certificate2 certificate, X509Certificate2Collection authorities)
{
    /// <summary>With a certificate made on the spot and no authority, so that every handshake fails.</summary>
    public static ClusterTls ForNobody()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var now = DateTimeOffset.UtcNow;
        return new ClusterTls(new CertificateRequest("CN=alone", key, HashAlgorithmName.SHA256).CreateSelfSigned(now, now.AddDays(1)), []);
    }

    public bool Trusts(X509Certificate2? peer)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return peer is not null && authorities.Count > 0 && chain.Build(peer);
    }

    public DotNettySslSetup Setup() => new(certificate, suppressValidation: false, requireMutualAuthentication: true, (peer, _, _, _, _) => Trusts(peer));
}
