using System.Buffers.Binary;

namespace Exchange.Contracts;

/// <summary>Reads the fields of an ATP or AMD message one after another. Both are little-endian, with times in nanoseconds.</summary>
internal ref struct FieldReader(ReadOnlySpan<byte> fields)
{
    private ReadOnlySpan<byte> _rest = fields;

    public byte U8() => Take(1)[0];

    public ushort U16() => BinaryPrimitives.ReadUInt16LittleEndian(Take(2));

    public uint U32() => BinaryPrimitives.ReadUInt32LittleEndian(Take(4));

    public ulong U64() => BinaryPrimitives.ReadUInt64LittleEndian(Take(8));

    /// <summary>One with its top bit set comes out below zero, and so is not valid.</summary>
    public Price Price() => new((long)U64());

    public Timestamp Time() => new((long)(U64() / 1000));

    public ReadOnlySpan<byte> Take(int bytes)
    {
        var field = _rest[..bytes];
        _rest = _rest[bytes..];
        return field;
    }
}
