using System.CommandLine;
using System.Text;
using System.Text.Json;
using Exchange.Node.Server.Http;
using Exchange.Node.VenueFiles;

namespace Exchange.Node.Cli;

internal static class PrimaryCommand
{
    public static Command Create(AdminConnection connection)
    {
        var file = new Argument<string?>("file") { Description = "JSON Lines or a JSON array; standard input by default.", Arity = ArgumentArity.ZeroOrOne };
        var stream = new Option<bool>("--stream") { Description = "Send each line as a batch as soon as it comes, and go on after one that is refused." };
        var command = new Command("primary", "Give the primary markets' prices, all or none of them.") { file, stream };
        command.SetAction(async (parsed, stop) =>
        {
            using var client = connection.Open(parsed);
            var input = parsed.GetValue(file) is { } path and not "-" ? new StringReader(TextFile.Read(path)) : Console.In;
            bool byLine = parsed.GetValue(stream);
            int exit = CommandLine.Done;

            // Reading the console cannot be cancelled, so it is left behind on Ctrl+C.
            for (int line = 1; await Task.Run(() => ReadBatch(input, byLine), stop).WaitAsync(stop) is { } batch; line++)
            {
                if (byLine && string.IsNullOrWhiteSpace(batch))
                    continue;
                int outcome = connection.Print(parsed, await client.SendAsync(PrimaryRoutes.BatchPath, Encoding.UTF8.GetBytes(batch), null, stop), InWords);
                if (outcome == CommandLine.Failed)
                    return outcome;
                if (byLine && outcome != CommandLine.Done)
                    await parsed.InvocationConfiguration.Error.WriteLineAsync($"Line {line} of the input was not taken.");
                exit = Math.Max(exit, outcome);
            }
            return exit;
        });
        return command;
    }

    /// <summary>The next line, or all that is left. Null at the end.</summary>
    private static string? ReadBatch(TextReader input, bool byLine)
    {
        var batch = new StringBuilder();
        while (input.Read() is >= 0 and var next)
        {
            if (batch.Append((char)next).Length > PrimaryBatch.MaxBytes)
                throw CommandException.BadInput($"A batch is at most {PrimaryBatch.MaxBytes} bytes. Split it, or use --stream to send each line by itself.");
            if (byLine && next == '\n')
                break;
        }
        return batch.Length == 0 ? null : batch.ToString();
    }

    private static string[] InWords(JsonElement taken) =>
    [
        $"Updates taken: {taken.GetProperty("updates")}."
            + (taken.GetProperty("was_silent").GetBoolean() ? " This feed was new or had gone silent, so it has no earlier quotes." : ""),
    ];
}
