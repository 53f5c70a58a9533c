using System.Buffers.Binary;
using System.Text;

namespace Exchange.Contracts.Amd;

/// <summary>A text field of up to 16 ASCII characters, held without allocating. A field that is narrower cuts it short.</summary>
public readonly record struct AmdText
{
    private const int MaxLength = 16;

    private readonly ulong _low;
    private readonly ulong _high;

    /// <summary>Anything but printable ASCII becomes a question mark.</summary>
    public AmdText(ReadOnlySpan<char> text)
    {
        Span<byte> bytes = stackalloc byte[Math.Min(text.Length, MaxLength)];
        for (int i = 0; i < bytes.Length; i++)
            bytes[i] = (byte)(text[i] is >= ' ' and <= '~' ? text[i] : '?');
        this = new AmdText(bytes);
    }

    internal AmdText(ReadOnlySpan<byte> field)
    {
        Span<byte> bytes = stackalloc byte[MaxLength];
        (field.IndexOf((byte)0) is >= 0 and var end ? field[..end] : field).CopyTo(bytes);
        (_low, _high) = (BinaryPrimitives.ReadUInt64LittleEndian(bytes), BinaryPrimitives.ReadUInt64LittleEndian(bytes[8..]));
    }

    public override string ToString()
    {
        Span<byte> bytes = stackalloc byte[MaxLength];
        CopyTo(bytes);
        return Encoding.Latin1.GetString(bytes.TrimEnd((byte)0));
    }

    internal void CopyTo(Span<byte> field)
    {
        for (int i = 0; i < field.Length; i++)
            field[i] = (byte)((i < 8 ? _low : _high) >> (i % 8 * 8));
    }
}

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
