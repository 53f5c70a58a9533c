using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Threading.Channels;

namespace Exchange.Tests.Support;

#nullable disable

/// <summary>A program run by a test. Every wait has a deadline, and disposal ends the program if it still runs.</summary>
internal sealed class ChildProcess : IAsyncDisposable
{
    private const int Sigterm = 15;
    private static readonly (int Stop, int Continue) JobSignals = OperatingSystem.IsLinux() ? (19, 18) : (17, 19);
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromMinutes(2);

    private readonly Process _process;
    private readonly Channel<string> _unread = Channel.CreateUnbounded<string>();
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _error = new();
    private readonly Task _drained;

    public ChildProcess(string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string> environment = null)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (string name in start.Environment.Keys.Where(name => name.StartsWith("EXCHANGE_", StringComparison.Ordinal)).ToList())
            start.Environment.Remove(name);
        // A killed .NET program would leave its debugger's pipes behind in the temporary folder.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
            start.Environment[name] = value;
        _process = Process.Start(start);
        _drained = Task.WhenAll(Drain(_process.StandardOutput, _output, _unread.Writer), Drain(_process.StandardError, _error, null));
    }

    public int Id => _process.Id;

    public string Output => TextOf(_output);

    public string Error => TextOf(_error);

    /// <summary>The most memory that it has had resident, in bytes.</summary>
    public long PeakMemory
    {
        get
        {
            _process.Refresh();
            return _process.PeakWorkingSet64;
        }
    }

    /// <summary>Completes when the program has ended, however long that takes.</summary>
    public Task Ended => _drained;

    /// <summary>The <c>exchange</c> program that was built with the tests.</summary>
    /// <param name="launcher">A command that is given the program's own, and becomes it.</param>
    public static ChildProcess Exchange(IEnumerable<string> arguments, IReadOnlyDictionary<string, string> environment = null, string[] launcher = null)
    {
        string[] command = [.. launcher ?? [], Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", Path.Combine(AppContext.BaseDirectory, "exchange.dll"), .. arguments];
        return new(command[0], command[1..], environment);
    }

    public void WriteLine(string line) => _process.StandardInput.WriteLine(line);

    /// <summary>Reads on through standard output to the next line that is wanted.</summary>
    public async Task<string> ReadLineAsync(Func<string, bool> isWanted)
    {
        using var deadline = new CancellationTokenSource(ReplyTimeout);
        try
        {
            await foreach (string line in _unread.Reader.ReadAllAsync(deadline.Token))
            {
                if (isWanted(line))
                    return line;
            }
        }
        catch (OperationCanceledException)
        {
            throw new TimeoutException(Describe("never printed the awaited line"));
        }
        throw new InvalidOperationException(Describe($"ended with code {await ExitAsync()} before the awaited line"));
    }

    /// <summary>The exit code, once all output has been read.</summary>
    public async Task<int> ExitAsync()
    {
        try
        {
            await Task.WhenAll(_process.WaitForExitAsync(), _drained).WaitAsync(ReplyTimeout);
            return _process.ExitCode;
        }
        catch (TimeoutException)
        {
            throw new TimeoutException(Describe("did not end"));
        }
    }

    /// <summary>As <c>kill -9</c> does.</summary>
    public Task KillAsync()
    {
        _process.Kill();
        return ExitAsync();
    }

    /// <summary>Sends SIGTERM, and gives the exit code.</summary>
    public Task<int> TerminateAsync()
    {
        Send(Sigterm);
        return ExitAsync();
    }

    public void Freeze() => Send(JobSignals.Stop);

    public void Thaw() => Send(JobSignals.Continue);

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        _process.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int processId, int signal);

    // Reading a pipe blocks, so it has a thread of its own and starves no other test of the pool's.
    private static Task Drain(StreamReader pipe, StringBuilder text, ChannelWriter<string> lines) => Task.Factory.StartNew(
        () =>
        {
            while (pipe.ReadLine() is { } line)
            {
                lock (text)
                    text.Append(line).Append('\n');
                lines?.TryWrite(line);
            }
            lines?.Complete();
        },
        TaskCreationOptions.LongRunning);

    private static string TextOf(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }

    private void Send(int signal)
    {
        Repo.Require(!OperatingSystem.IsWindows(), "Windows has no signals");
        if (_process.HasExited || Signal(_process.Id, signal) != 0)
            throw new InvalidOperationException(Describe("had already ended"));
    }

    private string Describe(string what) => $"{_process.StartInfo.FileName} {string.Join(' ', _process.StartInfo.ArgumentList)} {what}.\n{Output}\n{Error}";
}
