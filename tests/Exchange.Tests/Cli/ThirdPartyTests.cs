using System.Text.Json;
using System.Text.RegularExpressions;

namespace Exchange.Tests.Cli;

[Trait(Tier.Name, Tier.Fast)]
public sealed class ThirdPartyTests
{
    private const string Notices = "THIRD-PARTY-NOTICES.txt";

    [Fact]
    public void The_notices_list_exactly_the_libraries_that_the_program_ships_with()
    {
        var shipped = JsonElement.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "exchange.deps.json"))).GetProperty("libraries").EnumerateObject()
            .Where(library => library.Value.GetProperty("type").GetString() == "package").Select(library => library.Name.Split('/')[0]);
        var listed = Regex.Matches(File.ReadAllText(Repo.PathOf(Notices)), @"(?m)^\* (?:(?<name>[\w.-]+),\s+)*(?<name>[\w.-]+)\r?$")
            .SelectMany(entry => entry.Groups["name"].Captures).Select(name => name.Value);

        Assert.Equal(shipped.Order(StringComparer.Ordinal), listed.Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData(Notices)]
    [InlineData("README.md")]
    [InlineData("Exchange.Node/README.md")]
    public void QuickFix_has_the_acknowledgment_that_its_licence_asks_for(string file) =>
        Assert.Contains("This product includes software developed by quickfixengine.org (http://www.quickfixengine.org/).", File.ReadAllText(Repo.PathOf(file)));
}
