using System.Buffers.Binary;
using System.Text;

namespace Exchange.Contracts.Atp;

/// <summary>Reads a frame's fields one after another.</summary>
internal ref struct FieldReader
{
    private ReadOnlySpan<byte> _rest;

    public FieldReader(ReadOnlySpan<byte> frame, AtpMessageType type)
    {
        if (frame.Length < AtpFrame.LengthOf(type) || AtpFrame.TypeOf(frame) != type)
            throw new ArgumentException($"The bytes are not a whole {type} message.", nameof(frame));
        _rest = frame[AtpFrame.HeaderBytes..];
    }

    public byte U8() => Take(1)[0];

    public ushort U16() => BinaryPrimitives.ReadUInt16LittleEndian(Take(2));

    public uint U32() => BinaryPrimitives.ReadUInt32LittleEndian(Take(4));

    public ulong U64() => BinaryPrimitives.ReadUInt64LittleEndian(Take(8));

    /// <summary>One with its top bit set comes out below zero, and so is not valid.</summary>
    public Price Price() => new((long)U64());

    public Timestamp Time() => new((long)(U64() / TimeSpan.NanosecondsPerTick / TimeSpan.TicksPerMicrosecond));

    public string Text(int width) => Encoding.Latin1.GetString(Take(width).TrimEnd((byte)0));

    public AtpParties Parties() => new(Party(), Party(), Party());

    public ReadOnlySpan<byte> Take(int bytes)
    {
        var field = _rest[..bytes];
        _rest = _rest[bytes..];
        return field;
    }

    private AtpParty Party()
    {
        byte select = U8();
        return new AtpParty((AtpRole)(select & 0xF), (AtpQualifier)(select >> 4), U32());
    }
}

/// <summary>Writes fields one after another, into bytes that are zero.</summary>
internal readonly ref struct FieldWriter(Span<byte> rest)
{
    private readonly Span<byte> _rest = rest;

    public FieldWriter U8(byte value)
    {
        _rest[0] = value;
        return Skip(1);
    }

    public FieldWriter U16(ushort value)
    {
        BinaryPrimitives.WriteUInt16LittleEndian(_rest, value);
        return Skip(2);
    }

    public FieldWriter U32(uint value)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(_rest, value);
        return Skip(4);
    }

    public FieldWriter U64(ulong value)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(_rest, value);
        return Skip(8);
    }

    public FieldWriter Price(Price price) => U64((ulong)price.Raw);

    public FieldWriter Time(Timestamp time) => U64((ulong)time.Raw * TimeSpan.TicksPerMicrosecond * TimeSpan.NanosecondsPerTick);

    public FieldWriter Text(ReadOnlySpan<char> text, int width) => text.Length <= width && Ascii.FromUtf16(text, _rest, out _) == System.Buffers.OperationStatus.Done
        ? Skip(width)
        : throw new ArgumentException($"The field takes at most {width} ASCII characters.", nameof(text));

    public FieldWriter Parties(AtpParties parties) => Party(parties.First).Party(parties.Second).Party(parties.Third);

    public FieldWriter Skip(int bytes) => new(_rest[bytes..]);

    private FieldWriter Party(AtpParty party) => U8((byte)((int)party.Qualifier << 4 | (int)party.Role)).U32(party.ShortCode);
}
