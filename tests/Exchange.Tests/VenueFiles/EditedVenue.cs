using Exchange.Node;
using Exchange.Node.VenueFiles;

namespace Exchange.Tests.VenueFiles;

/// <summary>Loads the test venue with some of its files replaced, or removed where the text is null.</summary>
internal static class EditedVenue
{
    public static VenueDefinition Load(params (string File, string Text)[] edits) => Load(null, edits);

    public static string[] FaultsOf(params (string File, string Text)[] edits)
    {
        var failure = Assert.Throws<CommandException>(() => Load(edits));
        Assert.Equal(2, failure.ExitCode);
        return failure.Message.Split(Environment.NewLine);
    }

    public static List<string> WarningsOf(params (string File, string Text)[] edits)
    {
        var warnings = new List<string>();
        Load(warnings.Add, edits);
        return warnings;
    }

    private static VenueDefinition Load(Action<string> warn, (string File, string Text)[] edits)
    {
        using var folder = TempFolder.WithTestVenue();
        foreach (var (file, text) in edits)
        {
            if (text is null)
                File.Delete(folder[file]);
            else
                folder.Write(file, text);
        }
        return VenueFolder.Load(folder.Path, warn);
    }
}
