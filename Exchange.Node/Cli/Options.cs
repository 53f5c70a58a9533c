using System.CommandLine;

namespace Exchange.Node.Cli;

/// <summary>What several commands share.</summary>
internal static class Options
{
    public const int DefaultFixPort = 9880;
    public const int DefaultAtpPort = 9881;
    public const int DefaultHttpPort = 8080;

    public static Option<int?> Port(string name, string description) => Number(name, "PORT", 0, ushort.MaxValue, description);

    public static Option<int?> Number(string name, string helpName, int least, int most, string description) => new(name)
    {
        Description = description,
        HelpName = helpName,
        CustomParser = given =>
        {
            if (int.TryParse(given.Tokens[0].Value, out int number) && number >= least && number <= most)
                return number;
            given.AddError($"{name} must be a whole number from {least} to {most}, not '{given.Tokens[0].Value}'.");
            return null;
        },
    };
}
