using System.Security.Cryptography;
using System.Text;

namespace Exchange.Actors.Intake;

/// <summary>What stands between a set of files and the venue as it is. Each finding is a sentence that names its file.</summary>
internal sealed record FileReview
{
    /// <summary>The most rows that a file may retire without an operator's word.</summary>
    public const int MaxRetired = 10;

    private const int MaxNamed = 5;

    /// <summary>Why the files cannot be taken at all.</summary>
    public string[] Faults { get; init; } = [];

    /// <summary>Why they are taken only once an operator confirms them.</summary>
    public string[] Doubts { get; init; } = [];

    /// <summary>The rows that cannot be taken, although the rest can.</summary>
    public string[] LeftOut { get; init; } = [];

    /// <summary>The venue has nothing of this kind yet, so it cannot go on without the files.</summary>
    public bool IsFirst { get; init; }

    /// <summary>The doubt about a file that seems to have been cut short, if it does.</summary>
    /// <param name="retired">The names that the file no longer has.</param>
    /// <param name="filed">How many it had.</param>
    public static string[] MassRetirement(string file, string noun, string[] retired, int filed) =>
        retired.Length > MaxRetired || (retired.Length > 0 && retired.Length == filed)
            ? [$"{file} would retire {retired.Length} of its {filed} {noun}: {Some(retired, ", ")}."]
            : [];

    public static string Some(string[] items, string between = " ") => string.Join(between, items.Take(MaxNamed))
        + (items.Length > MaxNamed ? $" (and {items.Length - MaxNamed} more)" : "");

    /// <summary>A name for these very texts, such as <c>instruments-3fa29c1b</c>.</summary>
    public static string CodeOf(IFileOffer files)
    {
        string all = string.Join(' ', (files.Versions ?? []).Select(version => version.Fingerprint));
        return $"{files.Set}-{Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(all)), 0, 4)}".ToLowerInvariant();
    }

    /// <summary>Why none of the files is taken without an operator, or null if they are.</summary>
    public FilesHeld? Hold(IFileOffer files, FileHistory history)
    {
        string[] older = [.. (files.Versions ?? []).Select(history.WhyOlder).OfType<string>()];
        if (older.Length + Faults.Length + Doubts.Length == 0)
            return null;

        string code = CodeOf(files);
        string subject = $"The venue keeps its {files.Set.ToString().ToLowerInvariant()} as before.";
        string remedy = Faults.Length > 0 ? "Mend the files, and restart the node."
            : older.Length > 0 ? $"Give the node the newer files or, to go back, run exchange admin confirm-files {code}."
            : $"Mend the files or, if this is meant, run exchange admin confirm-files {code}.";
        return new FilesHeld(code, older.Length > 0, $"{Some([.. older, .. Faults, .. Doubts])} {subject} {remedy}");
    }

    /// <summary>What is missing once the files have been taken, if anything is.</summary>
    public FilesHeld? Remainder(IFileOffer files) => LeftOut.Length == 0 ? null : new FilesHeld(
        CodeOf(files),
        IsOlder: false,
        $"{Some(LeftOut)} The venue takes only the other rows. "
            + "Mend the ids, as exchange import does when it is given --data or --db, and restart the node.");
}
