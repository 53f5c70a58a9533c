using Exchange.Actors.Hosting;
using Exchange.Actors.Time;

namespace Exchange.Benchmarks.Scale;

/// <summary>One node through two weeks of trading days, each with the recorded day in two books. It fails if the heap grows.</summary>
internal static class SoakBenchmark
{
    private const int Days = 10, Instruments = 2;
    private const double MostGrowth = 1.1;

    public static async Task RunAsync(RecordedFlow flow, TextWriter output)
    {
        output.WriteLine($"soak: {Instruments * flow.Day.Commands.Count:N0} commands a day");
        output.WriteLine($"{"day",-16}{"live MB at the close",22}{"overnight",12}{"resident MB",14}");
        using var venue = new BenchVenue(Instruments);
        var clock = new ManualClock(VenueTime.At(BenchVenue.Day, new TimeOnly(5, 0)));
        await using var node = await venue.StartAsync(clock);
        var heaps = new List<double>();
        foreach (var day in Enumerable.Range(0, 2 * Days).Select(BenchVenue.Day.AddDays).Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)).Take(Days))
        {
            await GoToAsync(day, 10);
            await Own.Thread(() =>
            {
                using var line = new AtpLine(1);
                Orders.ThroughputBenchmark.AtpRate(line, node.Atp.Port, flow, Instruments, int.MaxValue);
            });
            await GoToAsync(day, 18);
            heaps.Add(LiveMegabytes());
            await GoToAsync(day.AddDays(1), 5);
            output.WriteLine($"{day,-16:ddd yyyy-MM-dd}{heaps[^1],22:F1}{LiveMegabytes(),12:F1}{Environment.WorkingSet >> 20,14}");
        }
        Repo.Require(heaps[(Days / 2)..].Median() < MostGrowth * heaps[..(Days / 2)].Median(), "The heap was a tenth larger in the second week");

        async Task GoToAsync(DateOnly day, int hour)
        {
            var time = VenueTime.At(day, new TimeOnly(hour, 0));
            while ((await node.Host.SettleAsync()).Values.Min(actor => actor.NextDeadline) is var next && next < time)
                clock.MoveTo(next);
            clock.MoveTo(time);
            await node.Host.SettleAsync();
        }
    }

    private static double LiveMegabytes() => GC.GetTotalMemory(forceFullCollection: true) / 1048576.0;
}
