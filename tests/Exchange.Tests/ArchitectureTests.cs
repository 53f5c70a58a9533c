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
    public void No_two_folders_import_each_other(string project)
    {
        var imports = Directory.GetDirectories(Repo.PathOf(project)).Select(Path.GetFileName)
            .SelectMany(folder => Sources(project, folder)
                .SelectMany(file => Regex.Matches(File.ReadAllText(file), $@"using {project}\.(\w+)"))
                .Select(import => (From: folder, To: import.Groups[1].Value)))
            .Where(import => import.From != import.To)
            .ToHashSet();

        Assert.NotEmpty(imports);
        Assert.DoesNotContain(imports, import => imports.Contains((import.To, import.From)));
    }

    private static string[] Sources(string project, string folder) => Directory.GetFiles(Repo.PathOf(project, folder), "*.cs", SearchOption.AllDirectories);
}
