using System.Net;

namespace Exchange.Tests.Faults;

internal enum Fault
{
    KillBooks,
    KillGateway,
    KillOldest,
    KillSupervisors,
    Freeze,
    Partition,
    PartitionFirstSeed,
    DatabaseCrash,
    JoinAndLeave,
    Drain,
    Terminate,
}

/// <summary>Brings about one fault at a time, and checks how the node that it hits behaves. The last of the fleet's nodes is a spare.</summary>
internal sealed class Saboteur(Fleet fleet, Random random)
{
    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(2);

    // Longer than a seed waits before it starts a cluster.
    private static readonly TimeSpan Temptation = TimeSpan.FromSeconds(4);

    /// <summary>Each kind once in a seeded order, and then again. EXCHANGE_FAULT_KIND picks one kind alone.</summary>
    public static IEnumerable<Fault> Plan(Random random)
    {
        for (var kinds = Environment.GetEnvironmentVariable("EXCHANGE_FAULT_KIND") is { } only ? [Enum.Parse<Fault>(only)] : Enum.GetValues<Fault>(); ;)
        {
            random.Shuffle(kinds);
            foreach (var kind in kinds)
                yield return kind;
        }
    }

    /// <param name="busyGateway">The gateway of the member with cancel on disconnect.</param>
    public Service VictimOf(Fault fault, Listed[] nodes, Service busyGateway)
    {
        Service Any(Func<Service, bool> isFit) => random.GetItems(fleet.Services.Where(service => service.IsEnabled && isFit(service)).ToArray(), 1)[0];
        return fault switch
        {
            Fault.KillBooks => Any(service => !service.IsGateway),
            Fault.KillGateway => busyGateway,
            Fault.KillOldest => nodes.First(node => node.IsOldest).Service,
            Fault.KillSupervisors => nodes.First(node => node.HasSupervisors).Service,
            Fault.PartitionFirstSeed => fleet.Services[0],
            Fault.DatabaseCrash => null,
            Fault.JoinAndLeave => fleet.Services[^1],
            _ => Any(_ => true),
        };
    }

    public async Task InflictAsync(Fault fault, Service victim)
    {
        var exit = victim?.ExpectExit();
        switch (fault)
        {
            case Fault.DatabaseCrash:
                await CrashDatabaseAsync();
                return;
            case Fault.Freeze:
                victim.Node.Process.Freeze();
                await RemovedAsync(victim);
                victim.Node.Process.Thaw();
                break;
            case Fault.Partition or Fault.PartitionFirstSeed:
                fleet.Network.CutOff(victim.KnownPort);
                break;
            case Fault.JoinAndLeave:
                victim.Start();
                await fleet.WholeAsync(node => node.Service != victim || node.Instruments > 0);
                victim.IsEnabled = false;
                await fleet.ActAsync("drain", "node", victim.Address);
                break;
            case Fault.Drain:
                await fleet.ActAsync("drain", "node", victim.Address);
                break;
            case Fault.Terminate:
                await victim.Node.TerminateAsync();
                break;
            default:
                await victim.Node.KillAsync();
                break;
        }

        await fleet.UntilAsync($"{victim.Name} exits", () => exit.IsCompleted);
        Assert.True((await exit == 0) == fault is Fault.JoinAndLeave or Fault.Drain or Fault.Terminate, $"After {fault}, {victim.Name} exited with {await exit}.");
        if (fault is Fault.PartitionFirstSeed)
            await TemptAsync(victim);
        if (fault is Fault.Partition or Fault.PartitionFirstSeed)
            fleet.Network.Mend();
    }

    private Task RemovedAsync(Service victim) =>
        fleet.UntilAsync($"{victim.Name} is removed", async () => await fleet.ListAsync() is { Length: > 0 } nodes && nodes.All(node => node.Service != victim));

    private async Task TemptAsync(Service seed)
    {
        int calls = fleet.Network.CallsFromCutNode;
        await fleet.UntilAsync("the seed looks for the others again", () => fleet.Network.CallsFromCutNode > calls);
        await Task.Delay(Temptation);
        Assert.False(seed.IsReady, "The first seed has started a second cluster.");
    }

    private async Task CrashDatabaseAsync()
    {
        await fleet.Server.CrashAsync();
        var outage = Task.Delay(Outage);
        foreach (var service in fleet.Services.Where(service => service.IsEnabled))
            await fleet.UntilAsync($"{service.Name} is not ready", async () => (await service.Node.GetAsync("/health/ready")).Status == HttpStatusCode.ServiceUnavailable);
        await outage;
        await fleet.Server.ResumeAsync();
    }
}
