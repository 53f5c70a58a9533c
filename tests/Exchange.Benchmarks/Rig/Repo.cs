using Exchange.Node;

namespace Exchange.Benchmarks.Rig;

/// <summary>What the files that are shared with the tests need. Where a test would skip, a benchmark fails.</summary>
internal static class Repo
{
    /// <summary>The build copies the files of <c>tests</c> that are needed to beside the program.</summary>
    public static string PathOf(params string[] parts) => Path.Combine([AppContext.BaseDirectory, .. parts[1..]]);

    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
            throw CommandException.Failed($"{otherwise}.");
    }
}
