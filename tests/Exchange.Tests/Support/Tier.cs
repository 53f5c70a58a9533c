namespace Exchange.Tests.Support;

/// <summary>The trait of the tests that <c>dotnet test --filter Tier=Fast</c> runs. They start no node, actor system or process.</summary>
internal static class Tier
{
    public const string Name = "Tier";
    public const string Fast = "Fast";
}
