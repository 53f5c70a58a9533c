namespace Exchange.Contracts;

/// <summary>Tells one text of a venue file from every other.</summary>
/// <param name="File">The file's name, without its folder.</param>
/// <param name="Fingerprint">A hash of its text.</param>
/// <param name="Written">When it was last modified; null for an optional file that is absent.</param>
[MessagePackObject]
internal sealed record FileVersion(
    [property: Key(0)] string File,
    [property: Key(1)] string Fingerprint,
    [property: Key(2)] Timestamp? Written);

/// <summary>The venue files that are taken in together, or not at all. The numbers are stored.</summary>
internal enum FileSet : byte
{
    Calendar = 1,

    /// <summary>With tick tables and rates.</summary>
    Instruments = 2,

    /// <summary>With sessions.</summary>
    Members = 3,
}

/// <summary>The versions of the files in each <see cref="FileSet"/>.</summary>
internal sealed record VenueVersions(FileVersion[] Calendar, FileVersion[] Instruments, FileVersion[] Members);

/// <summary>An operator's word that files which the venue has held back are right.</summary>
/// <param name="Code">Names the very texts that were held back. The alert gives it.</param>
[Stored(216), MessagePackObject]
internal sealed record ConfirmFiles([property: Key(0)] FileSet Set, [property: Key(1)] string Code);
