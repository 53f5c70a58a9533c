using Exchange.Node.Cli;

namespace Exchange.Tests.Support;

/// <summary>Runs the <c>exchange</c> command in this process.</summary>
internal static class ExchangeCli
{
    public static async Task<(int Exit, string Output, string Error)> RunAsync(params string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        int exit = await CommandLine.RunAsync(args, output, error);
        return (exit, output.ToString(), error.ToString());
    }

    /// <summary>Runs <c>exchange admin</c>. Each call has its own token file, so that several may run at once.</summary>
    public static async Task<(int Exit, string Output, string Error)> AdminAsync(Uri node, string token, params string[] words)
    {
        using var folder = new TempFolder();
        string[] url = words.Contains("--url") ? [] : ["--url", node.ToString()];
        string[] tokenFile = words.Contains("--token-file") ? [] : ["--token-file", folder.Write("token", token)];
        return await RunAsync(["admin", .. words, .. url, .. tokenFile]);
    }

    /// <summary>What <c>exchange admin</c> prints, with the token in the node's data folder.</summary>
    public static async Task<string> AdminAsync(this NodeProcess node, params string[] words) =>
        (await AdminAsync(new Uri($"http://127.0.0.1:{node.HttpPort}"), await File.ReadAllTextAsync(Path.Combine(node.Data, "admin.token")), words)).Output;
}
