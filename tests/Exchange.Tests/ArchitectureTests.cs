using System.Text.RegularExpressions;
using Exchange.Actors.Hosting;
using Exchange.Node.Commands;

namespace Exchange.Tests;

public sealed class ArchitectureTests
{
    [Fact]
    public void Dependencies_run_from_node_to_actors_to_contracts()
    {
        string[] Of(Type type) => [.. type.Assembly.GetReferencedAssemblies().Select(assembly => assembly.Name)];

        Assert.DoesNotContain(Of(typeof(Price)), name => Regex.IsMatch(name, "^(Akka|exchange)", RegexOptions.IgnoreCase));
        Assert.Equal(["Exchange.Contracts"], Of(typeof(VenueHost)).Where(name => name.StartsWith("exchange", StringComparison.OrdinalIgnoreCase)));
    }

    [Fact]
    public void Only_the_contracts_have_public_types() =>
        Assert.Empty(new[] { typeof(VenueHost), typeof(CommandLine) }.SelectMany(type => type.Assembly.GetExportedTypes()));

    [Fact]
    public void Matching_knows_no_other_folder_and_has_no_actors_clock_randomness_or_files() => Assert.All(
        Sources("Exchange.Actors", "Matching"),
        file => Assert.DoesNotMatch(@"Exchange\.Actors\.(?!Matching)|Akka|\.(Utc)?Now\b|Stopwatch|\bRandom|\bFile\.|Console\.|\b(double|float)\b", File.ReadAllText(file)));

    [Theory]
    [InlineData("Exchange.Actors")]
    [InlineData("Exchange.Node")]
    public void No_folder_depends_on_itself_by_way_of_others(string project)
    {
        // A folder goes by the namespace that it declares, and the files at the top by the empty name.
        var imports = Sources(project, "").Select(File.ReadAllText)
            .SelectMany(
                text => Regex.Matches(text, $@"\b{project}\.(\w+)"),
                (text, import) => (From: Regex.Match(text, $@"namespace {project}\.(\w+)").Groups[1].Value, To: import.Groups[1].Value))
            .Where(import => import.From != import.To)
            .ToHashSet();
        Assert.NotEmpty(imports);

        while (imports.Where(import => !imports.Any(next => next.From == import.To)).ToArray() is [_, ..] ends)
            imports.ExceptWith(ends);
        Assert.Empty(imports);
    }

    [Fact]
    public void The_files_at_the_top_of_the_program_are_for_every_folder_and_so_import_none() => Assert.All(
        Directory.GetFiles(Repo.PathOf("Exchange.Node"), "*.cs").Where(file => Path.GetFileName(file) != "Program.cs"),
        file => Assert.DoesNotContain("Exchange.Node.", File.ReadAllText(file)));

    [Fact]
    public void The_architecture_page_names_every_folder_of_the_program()
    {
        string rows = string.Concat(File.ReadLines(Repo.PathOf("docs", "architecture.md"))
            .Where(line => line.StartsWith("| `Exchange.Node/", StringComparison.Ordinal)).Select(line => line.Split('|')[1]));

        Assert.All(Directory.GetDirectories(Repo.PathOf("Exchange.Node")), folder => Assert.Matches($"[`/]{Path.GetFileName(folder)}`", rows));
    }

    private static string[] Sources(string project, string folder) => Directory.GetFiles(Repo.PathOf(project, folder), "*.cs", SearchOption.AllDirectories);
}
