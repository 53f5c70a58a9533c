namespace Exchange.Node.Server.Admin;

/// <summary>What an operator can do about venue files that the venue has held back.</summary>
internal sealed class FileVerbs : VerbGroup<FileVerbs>
{
    public static Verb[] All { get; } =
    [
        Action("confirm-files", "Take in venue files that were held back as older or doubtful.",
            [new("code", "The files' code, from the alert.", FieldForm.Argument), NoticeVerbs.Added], Confirm),
    ];

    private static ConfirmFiles Confirm(Request request)
    {
        string code = request.Row["code"];
        var set = Array.Find(Enum.GetValues<FileSet>(), each => code.StartsWith($"{JsonText.Word(each)}-", StringComparison.Ordinal));
        if (set == default)
            request.Row.Refuse("code", "is not a code of files, such as instruments-3fa29c1b");
        return new ConfirmFiles(set, code);
    }
}
