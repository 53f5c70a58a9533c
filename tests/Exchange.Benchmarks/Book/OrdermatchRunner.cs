using System.Diagnostics;
using System.Globalization;
using Exchange.Node;
using Exchange.Node.TestVenue.Replay;

namespace Exchange.Benchmarks.Book;

/// <summary>Keeps the C++ driver running, so that it is as warm as our side, and asks it for one pass at a time.</summary>
internal sealed class OrdermatchRunner : IDisposable
{
    private readonly Process _driver;

    public OrdermatchRunner(OrdermatchBuild build, LobsterDay day)
    {
        string path = Path.Combine(build.Folder, "commands");
        File.WriteAllLines(path, day.Commands.Select(command => $"{command.Action.ToString()[0]} {command.Id} {(int)command.Side} {command.Price.Raw} {command.Size}"));
        _driver = Process.Start(new ProcessStartInfo(build.Program, [path]) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
    }

    public Pass Run()
    {
        _driver.StandardInput.WriteLine();
        long[] head = ReadNumbers();
        var fills = new List<FlowFill>();
        while (fills.Count < head[1])
        {
            long[] fill = ReadNumbers();
            fills.Add(new FlowFill(fill[0], fill[1], new Price(fill[2]), Quantity.FromRaw(fill[3])));
        }
        return new Pass(TimeSpan.FromTicks(head[0] / TimeSpan.NanosecondsPerTick), fills);
    }

    public void Dispose()
    {
        _driver.Kill();
        _driver.WaitForExit();
        _driver.Dispose();
    }

    private long[] ReadNumbers()
    {
        string line = _driver.StandardOutput.ReadLine() ?? throw CommandException.Failed("The ordermatch driver stopped before it had answered.");
        return [.. line.Split(' ').Select(number => long.Parse(number, CultureInfo.InvariantCulture))];
    }
}
