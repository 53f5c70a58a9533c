using System.ComponentModel;
using System.Globalization;

namespace Exchange.Tests.Cli.Processes;

/// <summary>A member whose engine is C++ QuickFIX, with its own file store, checking all it receives against our data dictionary.</summary>
internal sealed class QuickFixMember(ChildProcess engine) : IAsyncDisposable
{
    private const string Needs = "g++ and C++ QuickFIX (Debian's libquickfix-dev) are not both installed";

    /// <summary>The messages that the engine has sent, its own session messages included.</summary>
    public IEnumerable<string> Sent => Messages("out ");

    public IEnumerable<string> Received => Messages("in ");

    public static async Task<string> CompileAsync(TempFolder folder)
    {
        Repo.Require(await CanCompileAsync(folder), Needs);

        // QuickFIX 1.15's headers have exception specifications, which C++17 removed.
        string source = Repo.PathOf("tests", "Exchange.Tests", "Cli", "Processes", "quickfix-member.cpp");
        await using var compiler = new ChildProcess("g++", ["-std=c++14", "-Wno-deprecated", "-o", folder["member"], source, "-lquickfix", "-lpthread"]);
        Assert.True(await compiler.ExitAsync() == 0, compiler.Error);
        return folder["member"];
    }

    public static QuickFixMember Start(string program, TempFolder folder, int port, string session, string password)
    {
        // The engine's day lies around now, so that it never turns over during a test.
        string end = DateTime.UtcNow.AddHours(12).ToString("HH:mm:ss", CultureInfo.InvariantCulture);
        string start = DateTime.UtcNow.AddHours(-1).ToString("HH:mm:ss", CultureInfo.InvariantCulture);
        string settings = folder.Write($"{session}.cfg", $"""
            [DEFAULT]
            ConnectionType=initiator
            ReconnectInterval=1
            [SESSION]
            BeginString=FIX.4.2
            SenderCompID={session}
            TargetCompID=EXCHANGE
            Password={password}
            SocketConnectHost=127.0.0.1
            SocketConnectPort={port}
            HeartBtInt=120
            LogonTimeout=60
            LogoutTimeout=60
            StartTime={start}
            EndTime={end}
            FileStorePath={folder["store"]}
            UseDataDictionary=Y
            DataDictionary={Repo.PathOf("docs", "FIX42-exchange.xml")}
            ValidateFieldsOutOfOrder=Y
            ValidateFieldsHaveValues=Y
            ValidateUserDefinedFields=Y

            """);
        return new QuickFixMember(new ChildProcess(program, [settings]));
    }

    /// <summary>The given fields of a message, in the given order, leaving out those that it lacks.</summary>
    public static string Pick(string message, params int[] tags) =>
        string.Join('|', tags.SelectMany(tag => message.Split('|').Where(field => field.StartsWith($"{tag}=", StringComparison.Ordinal))));

    public void Tell(string command) => engine.WriteLine(command);

    public void Send(string fields) => Tell(FormattableString.Invariant($"{fields}|60={DateTime.UtcNow:yyyyMMdd-HH:mm:ss}|"));

    public Task AwaitAsync(string state) => engine.ReadLineAsync(line => line == state);

    /// <summary>The next application messages.</summary>
    public async Task<string[]> ReportsAsync(int count)
    {
        string[] reports = new string[count];
        for (int i = 0; i < count; i++)
            reports[i] = (await engine.ReadLineAsync(line => line.StartsWith("in ", StringComparison.Ordinal) && IsReport(line)))["in ".Length..];
        return reports;
    }

    public static bool IsReport(string message) => Pick(message, 35) is "35=8" or "35=9" or "35=r" or "35=j";

    public ValueTask DisposeAsync() => engine.DisposeAsync();

    private static async Task<bool> CanCompileAsync(TempFolder folder)
    {
        try
        {
            await using var probe = new ChildProcess("g++", ["-E", folder.Write("probe.cpp", "#include <quickfix/FixFieldNumbers.h>\n")]);
            return await probe.ExitAsync() == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    private IEnumerable<string> Messages(string prefix) =>
        engine.Output.Split('\n').Where(line => line.StartsWith(prefix, StringComparison.Ordinal)).Select(line => line[prefix.Length..]);
}
