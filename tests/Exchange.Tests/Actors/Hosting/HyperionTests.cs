using System.Text;
using Akka.Actor;
using Akka.Serialization;
using Exchange.Actors.Books;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Sessions;
using Exchange.Actors.Sessions.Atp;
using Exchange.Actors.Supervisors;
using Exchange.Node.VenueFiles;
using Envelope = Exchange.Actors.Hosting.Envelope;

namespace Exchange.Tests.Actors.Hosting;

public sealed class HyperionTests : IDisposable
{
    private readonly ExtendedActorSystem _system = (ExtendedActorSystem)ActorSystem.Create("hyperion", "akka.loglevel = OFF, akka.stdout-loglevel = OFF");

    [Fact]
    public void Our_messages_cross_between_nodes_whole()
    {
        var venue = VenueFolder.Load(Repo.PathOf("tests", "venue"), _ => { });
        object[] messages =
        [
            new Envelope(ActorId.SessionSupervisor, new MessageBatch(ActorId.SelfTradeSupervisor, ActorId.SessionSupervisor, 7, 2, [1, 2, 3])),
            new Inbound(3, [[1], [2, 3]], IsLast: true, new LogoutReason(LogoutKind.Shutdown, "cause")),
            new Outbound(4, [1], new AtpResend(new SentRange(ActorId.Of(new SessionId(2)), 3, 4, 5, 6))),
            new FileInstruments(venue.Instruments, venue.Rates, Timestamp.Never),
        ];

        foreach (object message in messages)
        {
            object copy = new AllowListedHyperion(_system).FromBinary(new AllowListedHyperion(_system).ToBinary(message), typeof(object));
            Assert.Equal(System.Text.Json.JsonSerializer.Serialize(message), System.Text.Json.JsonSerializer.Serialize(copy));
        }
    }

    [Fact]
    public void Every_wire_type_crosses_with_every_field_filled_in_and_without_its_name()
    {
        var (sender, receiver) = (new AllowListedHyperion(_system), new AllowListedHyperion(_system));

        // Bytes that are only lent are stored, and so travel in message batches if at all.
        var types = WireTypes.All.Where(type => !type.IsAbstract && !Samples.FieldsOf(type).Any(field => field.FieldType == typeof(ReadOnlyMemory<byte>)));
        Assert.All(types, type =>
        {
            var message = new Envelope(ActorId.Operations, new Act("key", "who", "why", "what", new Samples().Of(type)));
            byte[] bytes = sender.ToBinary(message);
            Assert.Equal(Samples.Describe(message), Samples.Describe(receiver.FromBinary(bytes, typeof(object))));
            Assert.DoesNotContain("Exchange.", Encoding.Latin1.GetString(bytes));
        });
    }

    /// <summary>A new message that is left out of <see cref="WireTypes"/> would fail only in a cluster.</summary>
    [Fact]
    public void Every_record_of_the_actors_is_a_wire_type_or_is_known_never_to_leave_its_node()
    {
        string local = """
            AuctionTimes ChangeOrder Changed Crash Crashing Damage DatabaseState EnterOrder Entered
            FeedAddresses FeedRates FeedServices FileReview FixFault FixRejection HandOver HostOptions
            JournalRow LiquiditySettings LostRows NodeClocks NodeRoles NodeServices NodeState PresenceMeasured
            PrimarySettings RowFault SendSnapshot ServerRun SessionServices SocketLost StartEntities StartFrom
            Transmit VenueIdentity
            """;
        var records = typeof(VenueHost).Assembly.GetTypes()
            .Where(type => type is { IsNested: false, IsValueType: false } && type.GetMethod("op_Equality") is not null);

        string[] unlisted = [.. records.Except(WireTypes.All).Select(type => type.Name).Except(local.Split([' ', '\n'])).Order(StringComparer.Ordinal)];
        Assert.True(unlisted.Length == 0, $"Add to WireTypes, or to the list here: {string.Join(' ', unlisted)}");
    }

    [Fact]
    public void The_wire_version_follows_the_shapes_of_types_and_not_their_names()
    {
        static string Shape<T>() => WireVersion.Describe(WireTypes.Reach([typeof(T)]));

        Assert.Equal(Shape<Order>(), Shape<RenamedOrder>());
        Assert.NotEqual(Shape<Order>(), Shape<OrderWithWiderLeg>());
        Assert.NotEqual(Shape<Leg>(), Shape<LegWithOtherField>());
        Assert.DoesNotContain("Exchange.", WireVersion.Describe(WireTypes.All));
    }

    public static TheoryData<object> Strangers => [new Version(1, 2), new List<int> { 1 }, new Envelope(default, new Version(1, 2)), new Version[] { new(1, 2) }, new HandOver()];

    [Theory]
    [MemberData(nameof(Strangers))]
    public void No_other_type_is_built_even_inside_one_of_ours(object stranger)
    {
        using var written = new MemoryStream();
        var unfiltered = Hyperion.SerializerOptions.Default.WithPreserveObjectReferences(true).WithKnownTypes(WireTypes.All);
        new Hyperion.Serializer(unfiltered.WithSerializerFactory([new WireTypeSerializers()])).Serialize(stranger, written);
        byte[] bytes = written.ToArray();
        byte[] byName = new HyperionSerializer(_system, HyperionSerializerSettings.Default).ToBinary(stranger);

        Assert.ThrowsAny<Exception>(() => new AllowListedHyperion(_system).FromBinary(byName, typeof(object)));
        Assert.Contains("Evil", Record.Exception(() => new AllowListedHyperion(_system).FromBinary(bytes, typeof(object)))?.ToString());
    }

    public void Dispose() => _system.Dispose();

    private sealed record Leg(int Shares);

    private sealed record RenamedLeg(int Shares);

    private sealed record WiderLeg(long Shares);

    private sealed record LegWithOtherField(int Lots);

    private sealed record Order(Leg[] Legs, Side? Side);

    private sealed record RenamedOrder(RenamedLeg[] Legs, Side? Side);

    private sealed record OrderWithWiderLeg(WiderLeg[] Legs, Side? Side);
}
