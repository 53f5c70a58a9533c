using System.Buffers.Binary;

namespace Exchange.Contracts;

/// <summary>Writes what <see cref="FieldReader"/> reads. Each call gives a writer for the bytes that are left.</summary>
internal readonly ref struct FieldWriter(Span<byte> rest)
{
    public Span<byte> Rest { get; } = rest;

    public FieldWriter U8(byte value)
    {
        Rest[0] = value;
        return Skip(1);
    }

    public FieldWriter U16(ushort value)
    {
        BinaryPrimitives.WriteUInt16LittleEndian(Rest, value);
        return Skip(2);
    }

    public FieldWriter U32(uint value)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(Rest, value);
        return Skip(4);
    }

    public FieldWriter U64(ulong value)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(Rest, value);
        return Skip(8);
    }

    public FieldWriter Price(Price price) => U64((ulong)price.Raw);

    public FieldWriter Time(Timestamp time) => U64((ulong)time.Raw * 1000);

    public FieldWriter Zeros(int bytes)
    {
        Rest[..bytes].Clear();
        return Skip(bytes);
    }

    public FieldWriter Skip(int bytes) => new(Rest[bytes..]);
}
