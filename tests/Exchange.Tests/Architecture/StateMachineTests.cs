using System.Text.RegularExpressions;
using Akka.Actor;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Tests.Architecture;

/// <summary>State machines and the durable core know no Akka, wall clock, thread, ambient randomness or I/O.</summary>
[Trait(Tier.Name, Tier.Fast)]
public sealed partial class StateMachineTests
{
    private static readonly string[] MachineFolders = ["Books", "Sessions", "Supervisors", "MarketData"];

    /// <summary>The files in those folders that work for a driver, and that no state machine uses.</summary>
    private static readonly string[] DriversOwn =
    [
        "Durability/DamagedActors.cs", "Durability/LocalActors.cs", "Durability/NodeServices.cs", "MarketData/FeedLine.cs",
        "Supervisors/Liquidity/PresenceSources.cs",
    ];

    /// <summary>What a node's threads share with its state machines: counters and timings that decide nothing, and the directory.</summary>
    private static readonly string[] Shared = ["Durability/Meters/", "Sessions/VenueDirectory.cs"];

    private static CompiledCode Code => CompiledCode.Actors;

    [Fact]
    public void Plain_code_uses_nothing_that_a_driver_could_not_replace()
    {
        Type[] plain = [.. Code.Types.Where(type => IsIn(type, [.. MachineFolders, "Durability", "Intake", "Matching"]) && !IsDrivers(type) && !IsIn(type, Shared))];

        Assert.Contains(typeof(DurableCore), plain);
        Assert.Empty(Code.Types.Where(type => type.IsAssignableTo(typeof(StateMachine))).Except(plain));
        string[] faults = [.. plain.SelectMany(type => Faults(type).Select(fault => $"{Code.FileOf(type)} uses {fault}")).Distinct()];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    [Fact]
    public void The_check_finds_each_kind_of_fault() => Assert.Equal(
        [
            "Akka.Actor.ActorPath.get_Name", "System.DateTime.get_UtcNow", "System.Diagnostics.Stopwatch.GetTimestamp", "System.Guid.NewGuid",
            "System.IO.File.Exists", "System.Random.get_Shared", "System.Threading.Tasks.Task.Delay",
        ],
        Faults(typeof(Impure)).Order(StringComparer.Ordinal));

    [Fact]
    public void Each_kind_of_actor_has_one_state_machine_and_one_Akka_actor()
    {
        int Count<T>() => Code.Types.Count(type => !type.IsAbstract && type.IsAssignableTo(typeof(T)));

        Assert.Equal((Enum.GetValues<ActorKind>().Length, Enum.GetValues<ActorKind>().Length), (Count<StateMachine>(), Count<DurableActor>()));
    }

    [Fact]
    public void Under_a_tenth_of_their_folders_lines_are_in_files_that_know_Akka()
    {
        int Lines(IEnumerable<Type> types) => types.Select(Code.FileOf).Distinct().Sum(file => File.ReadLines(Repo.PathOf("Exchange.Actors", file)).Count());
        Type[] all = [.. Code.Types.Where(type => IsIn(type, MachineFolders))];

        Assert.InRange(Lines(all.Where(IsDrivers)), 1, Lines(all) / 10);
    }

    private static bool IsIn(Type type, string[] paths) => paths.Any(path => Code.FileOf(type)?.StartsWith(path, StringComparison.Ordinal) == true);

    private static bool IsDrivers(Type type) =>
        type.DeclaringType is { } outer ? IsDrivers(outer) : IsIn(type, DriversOwn) || (type.IsAssignableTo(typeof(ActorBase)) && Code.FileOf(type) is not null);

    private static IEnumerable<string> Faults(Type type) => CompiledCode.MembersUsedBy(type)
        .Select(member => (Owner: member as Type ?? member.DeclaringType, Member: member))
        .Where(use => use.Owner != type && use.Owner is not null)
        .Select(use => (use.Owner, Name: $"{use.Owner.Namespace}.{use.Owner.Name}.{use.Member.Name}"))
        .Where(use => IsDrivers(use.Owner) || Forbidden().IsMatch(use.Name))
        .Select(use => use.Name).Distinct();

    [GeneratedRegex(
        @"^(Akka|Serilog|System\.Data|System\.Net\.Sockets|System\.IO\.(File|Directory)|System\.Threading|System\.(Random|TimeProvider|Console)\.)"
        + @"|Stopwatch|RandomNumberGenerator|Guid\.(NewGuid|CreateVersion7)|DateTime(Offset)?\.get_(UtcNow|Now|Today)|Environment\.get_TickCount"
        + @"|\.(SteadyClock|VenueClock|ElapsedClock|Database)\.")]
    private static partial Regex Forbidden();

    private static class Impure
    {
        public static object[] Use(ActorPath path) =>
            [path.Name, DateTime.UtcNow, System.Diagnostics.Stopwatch.GetTimestamp(), Guid.NewGuid(), File.Exists(""), Random.Shared, Task.Delay(1)];
    }
}
