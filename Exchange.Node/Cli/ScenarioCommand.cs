using System.CommandLine;
using System.Text.Json;
using Exchange.Node.TestVenue.Scenarios;

namespace Exchange.Node.Cli;

internal static class ScenarioCommand
{
    public static Command Create()
    {
        var files = new Argument<string[]>("FILE") { Description = "Scenario files. Each starts from an empty exchange.", Arity = ArgumentArity.OneOrMore };
        var json = new Option<bool>("--json") { Description = "Print the events as JSON Lines, and nothing else on standard output." };
        var keep = new Option<string>("--keep") { Description = "Leave the scenario's journal in this folder, as a node's data folder.", HelpName = "DIR" };
        var command = new Command("scenario", "Play orders against the exchange on a virtual clock.") { files, json, keep };
        command.SetAction(async (parsed, stop) =>
        {
            var console = parsed.InvocationConfiguration;
            var scripts = Script.ReadAll(parsed.GetRequiredValue(files));
            using var kept = parsed.GetValue(keep) is { } folder ? KeptJournal.Open(folder, scripts.Count) : null;
            int unmet = 0;
            foreach (var script in scripts)
            {
                var venue = ScenarioRunner.NewVenue();
                unmet += await PlayAsync(script, new ScenarioRunner(venue, stop), parsed.GetValue(json), console.Output, console.Error);
                await (kept?.WriteAsync(venue) ?? Task.CompletedTask);
            }
            return unmet == 0 ? CommandLine.Done : CommandLine.Failed;
        });
        return command;
    }

    private static async Task<int> PlayAsync(Script script, ScenarioRunner runner, bool json, TextWriter output, TextWriter error)
    {
        if (!json)
            output.WriteLine($"# {script.File}");
        int unmet = 0;
        foreach (var step in script.Steps)
        {
            var events = await runner.PlayAsync(step.Action);
            if (!json)
                output.WriteLine(step.Text);
            foreach (var happened in events)
                output.WriteLine(json ? ToJson(happened, script.File, step.Line) : $"> {happened}");
            if (step.Expected is null || Expectations.AreMet(step.Expected, events))
                continue;
            unmet++;
            error.WriteLine($"{script.File}:{step.Line}: not as expected: {step.Text}");
            error.WriteLine($"  expected:{List(step.Expected)}");
            error.WriteLine($"  happened:{List(events)}");
        }
        if (!json)
            output.WriteLine($"# {(unmet == 0 ? "passed" : "FAILED")}: {script.Steps.Count} steps, {script.Steps.Count(step => step.Expected is not null)} checked, {unmet} not met\n");
        return unmet;
    }

    private static string List(IReadOnlyList<ScenarioEvent> events) => events.Count == 0 ? " nothing" : string.Concat(events.Select(each => $"\n    {each}"));

    private static string ToJson(ScenarioEvent happened, string file, int line)
    {
        var fields = new OrderedDictionary<string, object> { ["event"] = happened.Kind, ["file"] = file, ["line"] = line };
        foreach (var (name, value) in happened.Fields)
            fields[name] = value;
        return JsonSerializer.Serialize(fields, JsonText.Options);
    }
}
