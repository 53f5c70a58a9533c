using System.ComponentModel;
using System.Diagnostics;
using Exchange.Node;

namespace Exchange.Benchmarks.Book;

/// <summary>Our driver compiled with QuickFIX's ordermatch example, in a temporary folder. The example is not part of this repository.</summary>
internal sealed class OrdermatchBuild : IDisposable
{
    private const string Package = "libquickfix-doc";
    private const string Example = $"usr/share/doc/{Package}/examples/ordermatch";

    private OrdermatchBuild()
    {
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("ordermatch-").FullName;

    public string Program => Path.Combine(Folder, "driver");

    public static async Task<OrdermatchBuild> CompileAsync()
    {
        var build = new OrdermatchBuild();
        try
        {
            string source = File.Exists($"/{Example}/Market.cpp") ? $"/{Example}" : await build.DownloadAsync();
            string driver = Path.Combine(AppContext.BaseDirectory, "Book", "ordermatch-driver.cpp");
            await build.RunAsync("g++", "-O3", "-std=c++17", "-I", source, "-o", build.Program, driver);
            return build;
        }
        catch
        {
            build.Dispose();
            throw;
        }
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private async Task<string> DownloadAsync()
    {
        await RunAsync("apt-get", "download", Package);
        await RunAsync("dpkg", "-x", Directory.GetFiles(Folder, "*.deb").Single(), "package");
        return Path.Combine(Folder, "package", Example);
    }

    private async Task RunAsync(string tool, params string[] arguments)
    {
        string need = $"The baseline needs g++ and Debian's {Package}, installed or within reach of apt-get download.";
        try
        {
            var start = new ProcessStartInfo(tool, arguments) { WorkingDirectory = Folder, RedirectStandardOutput = true, RedirectStandardError = true };
            using var process = Process.Start(start)!;
            string[] said = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync();
            if (process.ExitCode != 0)
                throw CommandException.Failed($"{string.Concat(said)}{tool} failed. {need}");
        }
        catch (Win32Exception)
        {
            throw CommandException.Failed($"{tool} cannot be started. {need}");
        }
    }
}
