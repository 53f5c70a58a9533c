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

internal static class AmdTextFields
{
    public static AmdText Text(this ref FieldReader fields, int width) => new(fields.Take(width));

    public static FieldWriter Text(this FieldWriter fields, AmdText text, int width)
    {
        text.CopyTo(fields.Rest[..width]);
        return fields.Skip(width);
    }
}
