using System.CommandLine;
using System.CommandLine.Help;
using Exchange.Actors.Hosting;

namespace Exchange.Node.Cli;

/// <summary>The <c>exchange</c> command. Results go to standard output; logs, progress and errors to standard error.</summary>
internal static class CommandLine
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    public static RootCommand Create()
    {
        var root = new RootCommand("A European multilateral trading facility.")
        {
            DemoCommand.Create(),
            InitCommand.Create(),
            ImportCommand.Create(),
            CheckCommand.Create(),
            NodeCommand.Create(),
            AdminCommand.Create(),
            ScenarioCommand.Create(),
            ReplayCommand.Create(),
            SendCommand.Create(),
            LoadCommand.Create(),
            WatchCommand.Create(),
            AuditCommand.Create(),
            RepairCommand.Create(),
            ReportCommand.Create(),
        };
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        return root;
    }

    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error, CancellationToken stop = default)
    {
        var parsed = Create().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            foreach (var fault in parsed.Errors)
                await error.WriteLineAsync(fault.Message);
            await error.WriteLineAsync("Add --help to see the commands and their options.");
            return BadInput;
        }

        try
        {
            return await parsed.InvokeAsync(
                new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(30) },
                stop);
        }
        catch (CommandException failure)
        {
            await error.WriteLineAsync(failure.Message);
            return failure.ExitCode;
        }
        catch (VenueException failure)
        {
            await error.WriteLineAsync(failure.Message);
            return Failed;
        }
        catch (OperationCanceledException)
        {
            await error.WriteLineAsync("Interrupted.");
            return Failed;
        }
    }
}
