using System.Globalization;
using MessagePack;

namespace Exchange.Actors.Journal;

/// <summary>The kinds of durable actor. The numbers are stored, and the names are part of persistence ids.</summary>
internal enum ActorKind : byte
{
    Continuous = 1,
    Aod = 2,
    Mac = 3,
    Capture = 4,
    Liquidity = 5,
    Session = 10,
    Instruments = 20,
    Members = 21,
    SelfTrades = 22,
    Kills = 23,
    Day = 24,
    Primary = 25,
    Operations = 26,
    Feed = 27,
    Records = 180,
}

/// <summary>Names a durable actor, wherever in the cluster it runs.</summary>
/// <param name="Number">The instrument of a book or liquidity supervisor, or the id of a session; otherwise 0.</param>
[MessagePackObject]
internal readonly record struct ActorId([property: Key(0)] ActorKind Kind, [property: Key(1)] ushort Number)
{
    /// <summary>The persistence id of what is fixed at a venue's first start. It names no actor.</summary>
    public const string Venue = "venue";

    public static ActorId InstrumentSupervisor => new(ActorKind.Instruments, 0);

    public static ActorId SessionSupervisor => new(ActorKind.Members, 0);

    public static ActorId SelfTradeSupervisor => new(ActorKind.SelfTrades, 0);

    public static ActorId RecordKeeper => new(ActorKind.Records, 0);

    public static ActorId KillSwitch => new(ActorKind.Kills, 0);

    public static ActorId DaySupervisor => new(ActorKind.Day, 0);

    public static ActorId PrimarySupervisor => new(ActorKind.Primary, 0);

    public static ActorId Operations => new(ActorKind.Operations, 0);

    /// <summary>Market data. It is kept awake with the supervisors, but lives on a gateway node.</summary>
    public static ActorId Feed => new(ActorKind.Feed, 0);

    /// <summary>Those that feed others come first.</summary>
    public static IReadOnlyList<ActorId> Supervisors { get; } =
        [Operations, RecordKeeper, DaySupervisor, PrimarySupervisor, SelfTradeSupervisor, KillSwitch, InstrumentSupervisor, SessionSupervisor, Feed];

    [IgnoreMember]
    public bool IsBook => Kind <= ActorKind.Capture;

    /// <summary>Whether it lives in its instrument's shard.</summary>
    [IgnoreMember]
    public bool IsOfInstrument => Kind < ActorKind.Session;

    /// <summary>Whether the rest of the venue can trade, and be controlled, without it.</summary>
    [IgnoreMember]
    public bool CanStopAlone => Kind <= ActorKind.Session;

    public static ActorId Liquidity(InstrumentId instrument) => new(ActorKind.Liquidity, instrument.Value);

    public static ActorId Continuous(InstrumentId instrument) => new(ActorKind.Continuous, instrument.Value);

    public static ActorId Of(SessionId session) => new(ActorKind.Session, session.Value);

    /// <summary>The supervisor that takes these files in.</summary>
    public static ActorId OwnerOf(FileSet files) =>
        files switch { FileSet.Calendar => DaySupervisor, FileSet.Members => SessionSupervisor, _ => InstrumentSupervisor };

    public static ActorId Parse(string persistenceId)
    {
        string[] parts = persistenceId.Split('-');
        return new ActorId(Enum.Parse<ActorKind>(parts[0], ignoreCase: true), ushort.Parse(parts[1], CultureInfo.InvariantCulture));
    }

    /// <summary>Null for a persistence id that names no actor, such as that of the venue's founding.</summary>
    public static ActorId? TryParse(string persistenceId) =>
        persistenceId.Split('-') is [var word, var digits] && Enum.TryParse(word, ignoreCase: true, out ActorKind kind)
        && ushort.TryParse(digits, out ushort number) && new ActorId(kind, number) is var id && id.ToString() == persistenceId
            ? id
            : null;

    /// <summary>The persistence id, which is the entity id too.</summary>
    public override string ToString() => $"{Kind.ToString().ToLowerInvariant()}-{Number}";
}
