using System.CommandLine;
using System.CommandLine.Parsing;
using Exchange.Node.Cli;
using Exchange.Node.VenueFiles;

namespace Exchange.Tests.Cli;

public sealed class HelpTests
{
    [Fact]
    public async Task Every_commands_help_ends_in_an_example_of_it_that_parses()
    {
        var root = CommandLine.Create();
        foreach (var (path, command) in Walk([], root))
        {
            string[][] examples = await ExamplesAsync(path);
            Assert.True(examples.Length > 0, $"Add an example of '{string.Join(' ', path)}' to {nameof(Examples)}.cs.");
            Assert.All(examples, words =>
            {
                var parsed = root.Parse(words);
                Assert.Empty(parsed.Errors);
                Assert.Equal(path, words[..path.Length]);
                Assert.True(command.Subcommands.Count > 0 || (parsed.CommandResult.Command == command && parsed.Action is not HelpWithExamples));
            });
        }
    }

    [Fact]
    public void Every_command_option_and_argument_is_described() => Assert.All(
        Walk([], CommandLine.Create()).SelectMany(each => each.Command.Options.Concat<Symbol>(each.Command.Arguments).Append(each.Command)),
        symbol => Assert.False(string.IsNullOrWhiteSpace(symbol.Description), symbol.Name));

    /// <summary>The node checks a verb's fields, so parsing alone says little.</summary>
    [Fact]
    public async Task A_starter_venue_takes_every_admin_example_that_names_no_order_trade_node_or_held_files()
    {
        await using var venue = new TestNode();
        Array.ForEach(Directory.GetFiles(venue.Files.Path), File.Delete);
        StarterVenue.Write(venue.Files.Path, _ => "test-password");
        await venue.StartAsync();
        var here = new Dictionary<string, string>
        {
            ["http://127.0.0.1:8080"] = venue.Node.Http.ToString(),
            ["data/admin.token"] = venue.Files.Write("admin.token", venue.Node.OperatorToken),
            ["codes.csv"] = venue.Files.Write("codes.csv", "short_code,type,long_code,valid_from\n10,ALGO,Slicer,2026-03-02\n"),
            ["prices.jsonl"] = venue.Files.Write("prices.jsonl", """{"symbol": "ZAHNd", "bid": 126.1, "ask": 126.3}"""),
            ["--password-stdin"] = "password=test-password",
        };

        foreach (var (path, verb) in Walk([], CommandLine.Create()).Where(each => each.Path is ["admin", _]))
        {
            foreach (string[] words in await ExamplesAsync(path))
            {
                var (exit, _, error) = await ExchangeCli.RunAsync([.. words.Select(word => here.GetValueOrDefault(word, word))]);
                int expected = verb.Arguments.Any(argument => argument.Name is "order" or "trade" or "node" or "code") ? CommandLine.Failed : CommandLine.Done;
                Assert.True(exit == expected, $"{string.Join(' ', words)} gave {exit}: {error}");
            }
        }
    }

    private static IEnumerable<(string[] Path, Command Command)> Walk(string[] path, Command command) =>
        command.Subcommands.SelectMany(child => Walk([.. path, child.Name], child)).Prepend((path, command));

    /// <summary>Each example's words after <c>exchange</c>.</summary>
    private static async Task<string[][]> ExamplesAsync(string[] path)
    {
        var (exit, output, error) = await ExchangeCli.RunAsync([.. path, "--help"]);
        Assert.Equal((0, ""), (exit, error));
        string[] lines = [.. output.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries).SkipWhile(line => line is not ("Example:" or "Examples:")).Skip(1)];
        Assert.All(lines, line => Assert.StartsWith("  exchange ", line));
        return [.. lines.Select(line => CommandLineParser.SplitCommandLine(line).Skip(1).ToArray())];
    }
}
