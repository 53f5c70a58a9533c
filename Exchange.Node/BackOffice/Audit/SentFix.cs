using System.Buffers.Text;
using System.Text;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>A journaled FIX message, read without any of the code that wrote it.</summary>
internal sealed class SentFix
{
    private const byte Delimiter = 1;

    private readonly ReadOnlyMemory<byte> _bytes;
    private readonly List<(int Tag, int Start, int End)> _fields = new(48);

    public SentFix(ReadOnlyMemory<byte> bytes)
    {
        _bytes = bytes;
        var span = bytes.Span;
        for (int at = 0; span[at..].IndexOf(Delimiter) is >= 0 and var length; at += length + 1)
        {
            bool isField = Utf8Parser.TryParse(span.Slice(at, length), out int tag, out int digits) && span[at + digits] == '=';
            _fields.Add(isField ? (tag, at + digits + 1, at + length) : (0, at, at + length));
        }
    }

    /// <summary>Whether the message's stated length and checksum are right.</summary>
    public bool IsWhole
    {
        get
        {
            if (_fields is not [(8, _, _), (9, _, var header), .., (_, _, var body), (10, _, var end)] || end != _bytes.Length - 1)
                return false;
            long sum = 0;
            foreach (byte each in _bytes.Span[..(body + 1)])
                sum += each;
            return Has(9, (long)(body - header)) && Has(10, sum % 256);
        }
    }

    /// <summary>The tag's value, or empty if it is absent.</summary>
    public string this[int tag] => Encoding.Latin1.GetString(Value(tag));

    /// <summary>Numbers are compared as numbers, so 10.50 is 10.5.</summary>
    public bool Has(int tag, object? expected)
    {
        var value = Value(tag);
        return expected switch
        {
            long whole => Utf8Parser.TryParse(value, out long read, out int used) && used == value.Length && read == whole,
            decimal number => Utf8Parser.TryParse(value, out decimal read, out int used) && used == value.Length && read == number,
            _ => Encoding.Latin1.GetString(value).Equals(expected),
        };
    }

    private ReadOnlySpan<byte> Value(int tag)
    {
        foreach (var field in _fields)
        {
            if (field.Tag == tag)
                return _bytes.Span[field.Start..field.End];
        }
        return [];
    }
}
