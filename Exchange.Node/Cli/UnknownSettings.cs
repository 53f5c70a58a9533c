using Akka.Configuration;
using Akka.Configuration.Hocon;
using Exchange.Actors.Hosting;

namespace Exchange.Node.Cli;

/// <summary>HOCON takes any key, so a misspelt setting would leave its default in force without a word.</summary>
internal static class UnknownSettings
{
    /// <summary>The paths that akka.hocon lacks. Those under <c>akka</c> are left to Akka, which has many more than that file gives.</summary>
    public static IEnumerable<string> In(Config settings) =>
        Missing(settings.Root, SystemSetup.Shipped(null).Root, "").Where(path => !path.StartsWith("akka.", StringComparison.Ordinal));

    private static IEnumerable<string> Missing(HoconValue given, HoconValue shipped, string prefix) =>
        (given.GetObject()?.Items ?? []).SelectMany(item =>
            shipped.GetObject()?.GetKey(item.Key) is { } known ? Missing(item.Value, known, $"{prefix}{item.Key}.") : [prefix + item.Key]);
}
