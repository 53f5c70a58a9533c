using PuppeteerSharp;

namespace Exchange.Tests.Server.WebConsole;

/// <summary>The machine's own Chromium, headless, started by the first test that needs it. It can look up no host name.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    // It opens only our own pages, and its sandbox works neither for root nor in most containers.
    private static readonly string[] Flags = ["--no-sandbox", "--disable-gpu", "--no-proxy-server", "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\""];

    private IBrowser _browser;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (_browser is not null)
            await _browser.DisposeAsync();
    }

    internal async Task<Tab> OpenAsync(string address)
    {
        string program = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .SelectMany(folder => Names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        Repo.Require(program is not null, "Chromium is not installed");
        _browser ??= await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = program,
            Args = Flags,
            Timeout = 120_000,
            DefaultViewport = new ViewPortOptions { Width = 1440, Height = 900 },
        });
        var tab = new Tab(await _browser.NewPageAsync());
        await tab.Page.GoToAsync(address, 120_000);
        return tab;
    }
}
