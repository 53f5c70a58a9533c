using System.CommandLine;
using System.Security.Cryptography;
using Exchange.Node.VenueFiles;

namespace Exchange.Node.Cli;

internal static class InitCommand
{
    // A password is short enough for every protocol, and has no characters that are easily mistaken for each other.
    private const int PasswordLength = 16;
    private const string PasswordAlphabet = "abcdefghijkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789";

    public static Command Create()
    {
        var venue = new Option<string>("--venue") { Description = "The folder to write to. It is created if missing.", HelpName = "DIR", Required = true };
        var command = new Command("init", "Write a starter venue of fictional instruments and members.") { venue };
        command.SetAction(parsed =>
        {
            string folder = parsed.GetRequiredValue(venue);
            StarterVenue.Write(folder, _ => RandomNumberGenerator.GetString(PasswordAlphabet, PasswordLength));

            var output = parsed.InvocationConfiguration.Output;
            output.WriteLine($"Wrote a starter venue. The sessions' passwords are in {Path.Combine(folder, SessionRow.Layout.File)}.");
            output.WriteLine("Start it with:");
            output.WriteLine($"  exchange node --venue {ForShell(folder)} --data {ForShell(DataFolderBeside(folder))}");
            return CommandLine.Done;
        });
        return command;
    }

    // The data folder lies beside the venue folder, so that replacing the files cannot delete the journal.
    private static string DataFolderBeside(string folder)
    {
        string path = Path.TrimEndingDirectorySeparator(folder);
        return $"{(Path.GetFileName(path) is "." or ".." ? Path.GetFullPath(path) : path)}-data";
    }

    private static string ForShell(string path) =>
        path.All(c => char.IsLetterOrDigit(c) || c is '/' or '.' or '-' or '_' or ':' || c == Path.DirectorySeparatorChar) ? path
        : OperatingSystem.IsWindows() ? $"\"{path}\""
        : $"'{path.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
