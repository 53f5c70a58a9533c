using Akka.Actor;
using Akka.Serialization;
using Exchange.Actors.Books;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Sessions;
using Exchange.Actors.Sessions.Atp;
using Exchange.Actors.Supervisors;
using Exchange.Node.Files;
using Envelope = Exchange.Actors.Hosting.Envelope;

namespace Exchange.Tests.Hosting;

public sealed class HyperionTests : IDisposable
{
    private readonly ExtendedActorSystem _system = (ExtendedActorSystem)ActorSystem.Create("hyperion", "akka.loglevel = OFF, akka.stdout-loglevel = OFF");

    [Fact]
    public void Our_messages_cross_between_nodes_whole()
    {
        var venue = VenueFolder.Load(Repo.PathOf("tests", "venue"), _ => { });
        object[] messages =
        [
            new Envelope(ActorId.SessionSupervisor, new Parcel(ActorId.SelfTradeSupervisor, ActorId.SessionSupervisor, 7, 2, [1, 2, 3])),
            new Inbound(3, [[1], [2, 3]], IsLast: true, new Parting(PartingKind.Shutdown, "cause")),
            new Outbound(4, [1], new AtpResend(new SentRange(ActorId.Of(new SessionId(2)), 3, 4, 5, 6))),
            new FileInstruments(venue.Instruments, venue.Rates, Timestamp.Never),
        ];

        foreach (object message in messages)
        {
            object copy = new AllowListedHyperion(_system).FromBinary(new AllowListedHyperion(_system).ToBinary(message), typeof(object));
            Assert.Equal(System.Text.Json.JsonSerializer.Serialize(message), System.Text.Json.JsonSerializer.Serialize(copy));
        }
    }

    /// <summary>Any record may be sent, inside an envelope or an action, unless it is listed as one that never leaves its node.</summary>
    [Fact]
    public void Every_record_crosses_with_every_field_filled_in()
    {
        Type[] local = [typeof(AuctionTimes), typeof(DatabaseState), typeof(FeedAddresses), typeof(FeedServices), typeof(HostOptions), typeof(SessionServices), typeof(Surroundings)];
        var (sender, receiver) = (new AllowListedHyperion(_system), new AllowListedHyperion(_system));
        var types = AllowListedHyperion.OwnTypes.Except(local)
            .Where(type => type is { IsAbstract: false, IsGenericType: false, IsByRefLike: false } && !type.IsAssignableTo(typeof(INoSerializationVerificationNeeded)));

        // Bytes that are only lent are stored, and so travel in parcels if at all.
        Assert.All(types.Where(type => !Samples.FieldsOf(type).Any(field => field.FieldType == typeof(ReadOnlyMemory<byte>))), type =>
        {
            var message = new Envelope(ActorId.Operations, new Act("key", "who", "why", "what", new Samples().Of(type)));
            Assert.Equal(Samples.Describe(message), Samples.Describe(receiver.FromBinary(sender.ToBinary(message), typeof(object))));
        });
    }

    public static TheoryData<object> Strangers => [new Version(1, 2), new List<int> { 1 }, new Envelope(default, new Version(1, 2)), new Version[] { new(1, 2) }];

    [Theory]
    [MemberData(nameof(Strangers))]
    public void No_other_type_is_built_even_inside_one_of_ours(object stranger)
    {
        byte[] bytes = new HyperionSerializer(_system, HyperionSerializerSettings.Default).ToBinary(stranger);

        Assert.Contains("Evil", Record.Exception(() => new AllowListedHyperion(_system).FromBinary(bytes, typeof(object)))?.ToString());
    }

    public void Dispose() => _system.Dispose();
}
