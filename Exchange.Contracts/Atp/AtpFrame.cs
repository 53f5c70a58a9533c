using System.Buffers.Binary;

namespace Exchange.Contracts.Atp;

/// <summary>A message of ATP 4.0. Each type also has a static <c>Read</c>, which takes a whole frame.</summary>
public interface IAtpMessage
{
    AtpMessageType Type { get; }

    /// <summary>Writes what follows the header. <see cref="AtpFrame.Write"/> writes a whole frame.</summary>
    void WriteBody(Span<byte> body);
}

/// <summary>A business message from a member. It gets exactly one response.</summary>
public interface IAtpRequest : IAtpMessage;

/// <summary>Finds, reads and writes ATP frames: a header of length, type and sequence number, then fixed fields. Only text is ever allocated.</summary>
public static class AtpFrame
{
    public const int HeaderBytes = 7;

    /// <summary>The length of the longest message.</summary>
    public const int MaxBytes = 106;

    /// <summary>The length of every message of a type, header included; 0 for an unknown type.</summary>
    public static int LengthOf(AtpMessageType type) => type switch
    {
        AtpMessageType.Heartbeat => HeaderBytes,
        AtpMessageType.Login => 47,
        AtpMessageType.LoginResponse => 12,
        AtpMessageType.LogoutRequest => HeaderBytes,
        AtpMessageType.Logout => 40,
        AtpMessageType.OrderAdd => 50,
        AtpMessageType.OrderAddResponse => 37,
        AtpMessageType.OrderCancel => 35,
        AtpMessageType.OrderCancelResponse => 32,
        AtpMessageType.OrderModify => 48,
        AtpMessageType.OrderModifyResponse => 33,
        AtpMessageType.Trade => 49,
        AtpMessageType.TradeBust => 36,
        AtpMessageType.TradeCapture => 34,
        AtpMessageType.TradeCaptureResponse => 24,
        AtpMessageType.OrderAddExtended => 85,
        AtpMessageType.OrderModifyExtended => 64,
        AtpMessageType.IcebergRefresh => 23,
        AtpMessageType.IoiAdd => MaxBytes,
        AtpMessageType.IoiInvite => 43,
        AtpMessageType.IoiFirmup => 35,
        _ => 0,
    };

    /// <summary>The length of the first frame in a run of bytes, or 0 if it is not all there yet or <paramref name="fault"/> says why it never will be.</summary>
    public static int Measure(ReadOnlySpan<byte> bytes, out string? fault)
    {
        fault = null;
        if (bytes.Length < 3)
            return 0;
        int length = LengthOf(TypeOf(bytes));
        if (length == 0)
            fault = $"message type {bytes[2]} is unknown";
        else if (BinaryPrimitives.ReadUInt16LittleEndian(bytes) != length)
            fault = $"type {bytes[2]} must have length {length}";
        return fault is null && bytes.Length >= length ? length : 0;
    }

    public static AtpMessageType TypeOf(ReadOnlySpan<byte> frame) => (AtpMessageType)frame[2];

    /// <summary>A business message's sequence number. On a session message, that of its sender's next business message.</summary>
    public static uint NumberOf(ReadOnlySpan<byte> frame) => BinaryPrimitives.ReadUInt32LittleEndian(frame[3..]);

    /// <summary>Writes a whole frame, and gives its length.</summary>
    public static int Write<T>(Span<byte> destination, uint number, in T message) where T : struct, IAtpMessage
    {
        int length = LengthOf(message.Type);
        var frame = destination[..length];
        frame.Clear();
        new FieldWriter(frame).U16((ushort)length).U8((byte)message.Type).U32(number);
        message.WriteBody(frame[HeaderBytes..]);
        return length;
    }
}
