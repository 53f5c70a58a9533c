using System.Text.RegularExpressions;
using Exchange.Actors.Hosting;

namespace Exchange.Tests.Architecture;

[Trait(Tier.Name, Tier.Fast)]
public sealed class ArchitectureTests
{
    private static readonly string[] Rooms = ["Cli", "TestVenue", "Server", "BackOffice", "VenueFiles"];

    [Fact]
    public void Dependencies_run_from_node_to_actors_to_contracts()
    {
        string[] Of(CompiledCode code) => [.. code.Assembly.GetReferencedAssemblies().Select(assembly => assembly.Name)];

        Assert.DoesNotContain(Of(CompiledCode.Contracts), name => Regex.IsMatch(name, "^(Akka|exchange)", RegexOptions.IgnoreCase));
        Assert.Equal(["Exchange.Contracts"], Of(CompiledCode.Actors).Where(name => name.StartsWith("exchange", StringComparison.OrdinalIgnoreCase)));
    }

    [Fact]
    public void Only_the_contracts_have_public_types() =>
        Assert.Empty(new[] { CompiledCode.Actors, CompiledCode.Node }.SelectMany(code => code.Assembly.GetExportedTypes()));

    [Fact]
    public void Matching_knows_no_other_folder_and_has_no_actors_clock_randomness_or_files() => Assert.All(
        Directory.GetFiles(Repo.PathOf("Exchange.Actors", "Matching"), "*.cs", SearchOption.AllDirectories),
        file => Assert.DoesNotMatch(@"Exchange\.Actors\.(?!Matching)|Akka|\.(Utc)?Now\b|Stopwatch|\bRandom|\bFile\.|Console\.|\b(double|float)\b", File.ReadAllText(file)));

    /// <summary>The files at the top of the program, other than its entry point, are for every room and so use none.</summary>
    [Fact]
    public void The_program_has_five_rooms_and_each_uses_only_those_after_it()
    {
        Assert.Equal(Rooms.Order(), Directory.GetDirectories(Repo.PathOf("Exchange.Node")).Select(Path.GetFileName).Order());
        AssertLayers(CompiledCode.Node, ["Program.cs", .. Rooms]);
    }

    [Fact]
    public void The_actors_folders_use_only_those_in_a_lower_layer_or_their_own() => AssertLayers(
        CompiledCode.Actors, ["Hosting", "Books Sessions Supervisors MarketData Intake Telemetry", "Durability", "Journal", "Time", "Matching"]);

    [Fact]
    public void No_folder_depends_on_itself_through_others()
    {
        AssertNoCircle(CompiledCode.Contracts.Arrows(Path.GetDirectoryName));
        AssertNoCircle(CompiledCode.Actors.Arrows(Path.GetDirectoryName));
        AssertNoCircle(CompiledCode.Actors.Arrows(file => file.Split('/')[0]));
        AssertNoCircle(CompiledCode.Node.Arrows(file => file.StartsWith("VenueFiles/Rows", StringComparison.Ordinal) ? "VenueFiles" : string.Join('/', file.Split('/').SkipLast(1).Take(2)) is [_, ..] folder ? folder : file));
    }

    [Fact]
    public void Only_the_code_that_puts_a_node_together_holds_its_host() => Assert.Equal(
        ["Server/Hosting/TradingNode.cs"],
        CompiledCode.Node.Types.Where(type => CompiledCode.TypesUsedBy(type).Contains(typeof(VenueHost))).Select(CompiledCode.Node.FileOf).Distinct());

    [Fact]
    public void The_tests_mirror_the_rooms() => Assert.All(Rooms, room => Assert.True(Directory.Exists(Repo.PathOf("tests", "Exchange.Tests", room)), room));

    [Theory]
    [InlineData("Exchange.Actors")]
    [InlineData("Exchange.Node")]
    public void The_architecture_page_names_every_folder(string project)
    {
        string rows = string.Concat(File.ReadLines(Repo.PathOf("docs", "architecture.md"))
            .Where(line => line.StartsWith($"| `{project}/", StringComparison.Ordinal)).Select(line => line.Split('|')[1]));

        Assert.All(Directory.GetDirectories(Repo.PathOf(project)), folder => Assert.Matches($"[`/]{Path.GetFileName(folder)}`", rows));
    }

    /// <param name="layers">From the top down, each with the names of its folders. Any other file is below them all.</param>
    private static void AssertLayers(CompiledCode code, string[] layers)
    {
        int Depth(string folder) => Array.FindIndex(layers, layer => layer.Split(' ').Contains(folder)) is >= 0 and var depth ? depth : layers.Length;
        var arrows = code.Arrows(file => file.Split('/')[0]);

        Assert.NotEmpty(arrows);
        Assert.Empty(arrows.Where(arrow => Depth(arrow.To) < Depth(arrow.From)).Select(arrow => arrow.Why));
    }

    // Taking away the ends of every chain leaves only the circles.
    private static void AssertNoCircle(List<(string From, string To, string Why)> arrows)
    {
        Assert.NotEmpty(arrows);
        for (int removed = 1; removed > 0;)
        {
            var (users, used) = (arrows.Select(arrow => arrow.From).ToHashSet(), arrows.Select(arrow => arrow.To).ToHashSet());
            removed = arrows.RemoveAll(arrow => !users.Contains(arrow.To) || !used.Contains(arrow.From));
        }
        Assert.True(arrows.Count == 0, string.Join('\n', arrows.Select(arrow => arrow.Why)));
    }
}
