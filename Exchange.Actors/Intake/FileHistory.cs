using Exchange.Actors.Time;

namespace Exchange.Actors.Intake;

/// <summary>The versions of each file that the venue has taken in. The last of a file's is the one in force.</summary>
internal sealed class FileHistory
{
    public const int MaxVersionsPerFile = 1_000;

    private readonly Dictionary<string, List<FileVersion>> _byFile = [];

    public bool IsInForce(FileVersion version) => InForce(version.File)?.Fingerprint == version.Fingerprint;

    /// <summary>What shows a version to be older than the one in force, if anything does.</summary>
    /// <remarks>The text counts before the time, since copying an old file gives it a new time.</remarks>
    public string? WhyOlder(FileVersion version)
    {
        if (InForce(version.File) is not { } present || IsInForce(version))
            return null;
        if (version.Written is null)
            return $"{version.File} is missing, and the venue has taken one in.";
        if (_byFile[version.File].Exists(earlier => earlier.Fingerprint == version.Fingerprint))
            return $"{version.File} is a version that the venue has since replaced.";
        return version.Written is { } written && present.Written is { } later && written < later
            ? $"{version.File} was written at {InWords(written)}, and the venue's at {InWords(later)}."
            : null;
    }

    public void Apply(FilesTaken taken)
    {
        foreach (var version in taken.Versions)
        {
            var versions = _byFile[version.File] = _byFile.GetValueOrDefault(version.File) ?? [];
            versions.RemoveAll(earlier => earlier.Fingerprint == version.Fingerprint);
            versions.Add(version);
            if (versions.Count > MaxVersionsPerFile)
                versions.RemoveAt(0);
        }
    }

    public FilesTaken Snapshot() => new([.. _byFile.Values.SelectMany(versions => versions)]);

    private static string InWords(Timestamp time) =>
        FormattableString.Invariant($"{VenueTime.WithOffset(time):yyyy-MM-dd HH:mm:ss zzz}");

    private FileVersion? InForce(string file) => _byFile.GetValueOrDefault(file)?[^1];
}
