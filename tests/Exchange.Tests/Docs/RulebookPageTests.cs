using System.Text.RegularExpressions;

namespace Exchange.Tests.Docs;

[Trait(Tier.Name, Tier.Fast)]
public partial class RulebookPageTests
{
    private static readonly string Page = File.ReadAllText(Repo.PathOf("docs", "rulebook.md"));

    [Fact]
    public void Every_test_class_and_scenario_that_the_page_names_exists()
    {
        string[] named = [.. Evidence().Matches(Page).Select(match => match.Groups[1].Value)];
        var classes = typeof(RulebookPageTests).Assembly.GetTypes().Select(type => type.Name).ToHashSet();

        Assert.NotEmpty(named);
        Assert.All(named, name => Assert.True(classes.Contains(name) || File.Exists(Repo.PathOf("tests", "scenarios", name)), name));
    }

    [SkippableFact]
    public void Every_heading_in_the_rulebooks_contents_has_a_row()
    {
        string[] contents = [.. File.ReadLines(Repo.Shared("rules", "aquis-rulebook-v6.txt")).TakeWhile(line => line != "Version History")];
        int annex = Array.FindIndex(contents, line => line.StartsWith("ANNEX", StringComparison.Ordinal));
        string[] sections = [.. contents.Select((line, index) => Heading().Match(line) is { Success: true } number ? (index < annex ? "R " : "§") + number : null).OfType<string>()];

        Assert.InRange(sections.Length, 50, int.MaxValue);
        Assert.All(sections, section => Assert.Matches($@"(?m)^\| {Regex.Escape(section)}[ .]", Page));
    }

    [GeneratedRegex(@"`(\w+Tests|[\w/-]+\.scenario)`")]
    private static partial Regex Evidence();

    [GeneratedRegex(@"^\d+(\.\d+)*(?=\s)")]
    private static partial Regex Heading();
}
