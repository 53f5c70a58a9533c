using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Exchange.Node.VenueFiles;

/// <summary>Works out the <see cref="FileVersion"/> of a venue file.</summary>
internal static class FileVersions
{
    private const int FingerprintBytes = 16;

    public static FileVersion OfAbsent(string file) => new(file, "", Written: null);

    /// <param name="text">As <see cref="TextFile"/> gives it, so that neither encoding nor line ends make another version.</param>
    public static FileVersion Of(string path, string text)
    {
        byte[] hash = SHA256.HashData(MemoryMarshal.AsBytes(text.AsSpan()));
        return new FileVersion(Path.GetFileName(path), Convert.ToHexString(hash, 0, FingerprintBytes), Written(path));
    }

    // A link's own time says nothing of the text.
    private static Timestamp Written(string path)
    {
        FileSystemInfo file = new FileInfo(path);
        if (file.LinkTarget is not null)
            file = file.ResolveLinkTarget(returnFinalTarget: true) ?? file;
        return Timestamp.Max(Timestamp.FromUtc(file.LastWriteTimeUtc), default);
    }
}
