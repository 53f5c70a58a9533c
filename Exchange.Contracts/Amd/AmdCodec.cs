using System.Buffers;
using System.Buffers.Binary;

namespace Exchange.Contracts.Amd;

/// <summary>A message that <see cref="AmdCodec"/> can read and write. Only this library implements it.</summary>
public interface IAmdMessage<TSelf> where TSelf : struct, IAmdMessage<TSelf>
{
    internal static abstract AmdType Type { get; }

    internal static abstract TSelf Read(FieldReader r);

    internal FieldWriter Write(FieldWriter w);
}

/// <summary>Reads and writes AMD 4.1 market data. Nothing but <see cref="Decode"/> allocates.</summary>
public static class AmdCodec
{
    /// <summary>Every message begins with its type, its length and its sequence number.</summary>
    public const int HeaderLength = 6;

    private static ReadOnlySpan<byte> Lengths => [HeaderLength, 6, 34, 21, 33, 46, 36, 33, 65, 19, 20, 28, 25, 26, 14, 7, 32, 28, 25];

    public static AmdType TypeOf(ReadOnlySpan<byte> message) => (AmdType)message[0];

    public static uint SequenceOf(ReadOnlySpan<byte> message) => BinaryPrimitives.ReadUInt32LittleEndian(message[2..]);

    /// <summary>The length of a type's messages. One of a later version may be longer, and one of an unknown type has at least a header.</summary>
    public static int LengthOf(AmdType type) => Lengths[(int)type < Lengths.Length ? (int)type : 0];

    /// <exception cref="FormatException">The message is of another type, or too short.</exception>
    public static T Read<T>(ReadOnlySpan<byte> message) where T : struct, IAmdMessage<T> =>
        message.Length >= LengthOf(T.Type) && TypeOf(message) == T.Type
            ? T.Read(new FieldReader(message[HeaderLength..]))
            : throw new FormatException($"These {message.Length} bytes are not a whole {T.Type} message.");

    /// <summary>Writes a message with its header, and returns its length.</summary>
    public static int Write<T>(Span<byte> destination, uint sequence, in T message) where T : struct, IAmdMessage<T>
    {
        int length = LengthOf(T.Type);
        message.Write(new FieldWriter(destination[..length]).U8((byte)T.Type).U8((byte)length).U32(sequence));
        return length;
    }

    /// <summary>The message as its struct, boxed; null for an unknown type.</summary>
    public static object? Decode(ReadOnlySpan<byte> message) => TypeOf(message) switch
    {
        AmdType.Heartbeat => Read<Heartbeat>(message),
        AmdType.OrderAdd => Read<OrderAdd>(message),
        AmdType.OrderCancel => Read<OrderCancel>(message),
        AmdType.OrderModify => Read<OrderModify>(message),
        AmdType.Trade => Read<Trade>(message),
        AmdType.TradeBust => Read<TradeBust>(message),
        AmdType.TickTableData => Read<TickTableData>(message),
        AmdType.SecurityDefinition => Read<SecurityDefinition>(message),
        AmdType.SecurityStatus => Read<SecurityStatus>(message),
        AmdType.SnapshotStart => Read<SnapshotStart>(message),
        AmdType.BookStatus => Read<BookStatus>(message),
        AmdType.BookEntry => Read<BookEntry>(message),
        AmdType.ReplayLogin => Read<ReplayLogin>(message),
        AmdType.ReplayRequest => Read<ReplayRequest>(message),
        AmdType.ReplayResponse => Read<ReplayResponse>(message),
        AmdType.MacUpdate => Read<MacUpdate>(message),
        AmdType.AodUpdate => Read<AodUpdate>(message),
        AmdType.MacBookEntry => Read<MacBookEntry>(message),
        _ => null,
    };

    /// <summary>Finds the messages of a UDP packet. False unless it holds as many whole messages as its first byte says, and nothing else.</summary>
    public static bool TryOpenPacket(ReadOnlySpan<byte> packet, out AmdMessages messages)
    {
        var all = new AmdMessages(packet.IsEmpty ? packet : packet[1..]);
        var (walk, count) = (0, 0);
        foreach (var message in all)
            (walk, count) = (walk + message.Length, count + 1);
        bool isWhole = count > 0 && count == packet[0] && walk == packet.Length - 1;
        messages = isWhole ? all : default;
        return isWhole;
    }

    internal static void Add<T>(this ArrayBufferWriter<byte> buffer, in T message, uint sequence = 0) where T : struct, IAmdMessage<T> =>
        buffer.Advance(Write(buffer.GetSpan(LengthOf(T.Type)), sequence, message));

    internal static void Number(Span<byte> message, uint sequence) => BinaryPrimitives.WriteUInt32LittleEndian(message[2..], sequence);

    /// <summary>For the messages that are about one instrument, which all name it first.</summary>
    internal static InstrumentId InstrumentOf(ReadOnlySpan<byte> message) => new(BinaryPrimitives.ReadUInt16LittleEndian(message[HeaderLength..]));
}

/// <summary>Messages that lie end to end, for <c>foreach</c>. It stops before one that is incomplete, or too short for its type.</summary>
public ref struct AmdMessages(ReadOnlySpan<byte> bytes)
{
    /// <summary>The bytes after <see cref="Current"/>.</summary>
    public ReadOnlySpan<byte> Rest { get; private set; } = bytes;

    public ReadOnlySpan<byte> Current { get; private set; }

    public readonly AmdMessages GetEnumerator() => this;

    public bool MoveNext()
    {
        if (Rest.Length < AmdCodec.HeaderLength || Rest[1] > Rest.Length || Rest[1] < AmdCodec.LengthOf(AmdCodec.TypeOf(Rest)))
            return false;
        Current = Rest[..Rest[1]];
        Rest = Rest[Current.Length..];
        return true;
    }
}
