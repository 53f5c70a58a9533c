using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Exchange.Node.Cli;

/// <summary>Ends a command's help with its <see cref="Examples"/>. They are not wrapped, so that they can be pasted.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var output = parseResult.InvocationConfiguration.Output;
        int exit = usual.Invoke(parseResult);
        string[] examples = Examples.Of(parseResult.CommandResult.Command);
        output.WriteLine(examples.Length == 1 ? "Example:" : "Examples:");
        foreach (string example in examples)
            output.WriteLine($"  {example}");
        return exit;
    }
}
