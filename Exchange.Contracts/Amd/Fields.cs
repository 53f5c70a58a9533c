using System.Buffers.Binary;
using System.Text;

namespace Exchange.Contracts.Amd;

internal ref struct FieldReader(ReadOnlySpan<byte> fields)
{
    private ReadOnlySpan<byte> _rest = fields;

    public byte U8() => Take(1)[0];

    public ushort U16() => BinaryPrimitives.ReadUInt16LittleEndian(Take(2));

    public uint U32() => BinaryPrimitives.ReadUInt32LittleEndian(Take(4));

    public Price Price() => new(BinaryPrimitives.ReadInt64LittleEndian(Take(8)));

    public Timestamp Time() => new((long)(BinaryPrimitives.ReadUInt64LittleEndian(Take(8)) / 1000));

    public AmdText Text(int width) => new(Take(width));

    private ReadOnlySpan<byte> Take(int count)
    {
        var field = _rest[..count];
        _rest = _rest[count..];
        return field;
    }
}

internal readonly ref struct FieldWriter(Span<byte> rest)
{
    private readonly Span<byte> _rest = rest;

    public FieldWriter U8(byte value)
    {
        _rest[0] = value;
        return new(_rest[1..]);
    }

    public FieldWriter U16(ushort value)
    {
        BinaryPrimitives.WriteUInt16LittleEndian(_rest, value);
        return new(_rest[2..]);
    }

    public FieldWriter U32(uint value)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(_rest, value);
        return new(_rest[4..]);
    }

    public FieldWriter U64(ulong value)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(_rest, value);
        return new(_rest[8..]);
    }

    public FieldWriter Price(Price price) => U64((ulong)price.Raw);

    public FieldWriter Time(Timestamp time) => U64((ulong)time.Raw * 1000);

    public FieldWriter Text(AmdText text, int width)
    {
        text.CopyTo(_rest[..width]);
        return new(_rest[width..]);
    }

    public FieldWriter Zeros(int count)
    {
        _rest[..count].Clear();
        return new(_rest[count..]);
    }
}
