namespace Exchange.Node;

/// <summary>Ends a command with a message for its user, not a stack trace.</summary>
internal sealed class CommandException : Exception
{
    private CommandException(int exitCode, string message) : base(message) => ExitCode = exitCode;

    public int ExitCode { get; }

    /// <summary>A check or request failed: exit code 1.</summary>
    public static CommandException Failed(string message) => new(1, message);

    /// <summary>Bad usage or input: exit code 2.</summary>
    public static CommandException BadInput(string message) => new(2, message);
}
