using System.Buffers.Text;
using System.Globalization;
using System.Text;
using Exchange.Actors.Time;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>Writes one FIX 4.2 message at a time into a buffer that it reuses.</summary>
internal sealed class FixWriter(string senderCompId, string targetCompId, IClock utc)
{
    public const byte Soh = 1;

    // Room for "8=FIX.4.2|9=LENGTH|", which is written last and backwards from here.
    private const int BodyStart = 24;

    private readonly byte[] _second = new byte["yyyyMMdd-HH:mm:ss".Length];
    private long _cachedSecond = -1;
    private byte[] _buffer = new byte[1024];
    private int _end;

    /// <summary>Starts a message with its standard header. SendingTime is always real time, since members' engines check it against theirs.</summary>
    public FixWriter Begin(string type, long number)
    {
        _end = BodyStart;
        return Add(Tag.MsgType, type).Add(Tag.MsgSeqNum, number).Add(Tag.SenderCompId, senderCompId)
            .Add(Tag.SendingTime, utc.Now).Add(Tag.TargetCompId, targetCompId);
    }

    /// <summary>Null and empty text are left out. A field delimiter in the text becomes a space, so text can never add a field.</summary>
    public FixWriter Add(int tag, string? text)
    {
        if (string.IsNullOrEmpty(text))
            return this;
        var value = Field(tag, text.Length);
        Encoding.Latin1.GetBytes(text, value);
        value[..text.Length].Replace(Soh, (byte)' ');
        return Close(text.Length);
    }

    public FixWriter Add(int tag, char value)
    {
        Field(tag, 1)[0] = (byte)value;
        return Close(1);
    }

    public FixWriter Add(int tag, long value)
    {
        Utf8Formatter.TryFormat(value, Field(tag, 20), out int length);
        return Close(length);
    }

    public FixWriter Add(int tag, Quantity? quantity) => quantity is { } shares ? Add(tag, shares.Raw) : this;

    public FixWriter Add(int tag, Price? price) => price is { } limit ? Add(tag, limit.ToDecimal()) : this;

    public FixWriter Add(int tag, DateOnly? date) => Add(tag, date?.ToString("yyyyMMdd", CultureInfo.InvariantCulture));

    public FixWriter Add(int tag, decimal value)
    {
        value.TryFormat(Field(tag, 32), out int length, default, CultureInfo.InvariantCulture);
        return Close(length);
    }

    public FixWriter Add(int tag, Timestamp? timestamp)
    {
        if (timestamp is not { } time)
            return this;
        var utc = time.ToUtc();
        var (second, ticks) = Math.DivRem(utc.Ticks, TimeSpan.TicksPerSecond);
        if (second != _cachedSecond)
            utc.TryFormat(_second, out _, "yyyyMMdd-HH':'mm':'ss", CultureInfo.InvariantCulture);
        _cachedSecond = second;

        var value = Field(tag, _second.Length + 7);
        _second.CopyTo(value);
        value[_second.Length] = (byte)'.';
        Utf8Formatter.TryFormat(ticks / TimeSpan.TicksPerMicrosecond, value[(_second.Length + 1)..], out _, new System.Buffers.StandardFormat('D', 6));
        return Close(_second.Length + 7);
    }

    /// <summary>Adds whole fields, delimiters included, as they are.</summary>
    public FixWriter AddFields(ReadOnlySpan<byte> fields)
    {
        Reserve(fields.Length);
        fields.CopyTo(_buffer.AsSpan(_end));
        _end += fields.Length;
        return this;
    }

    /// <summary>Takes these tags out of what has been written.</summary>
    public FixWriter Without(ReadOnlySpan<int> tags)
    {
        int kept = BodyStart;
        for (var rest = _buffer.AsSpan(BodyStart.._end); !rest.IsEmpty;)
        {
            var field = rest[..(rest.IndexOf(Soh) + 1)];
            rest = rest[field.Length..];
            if (Utf8Parser.TryParse(field, out int tag, out _) && tags.Contains(tag))
                continue;
            field.CopyTo(_buffer.AsSpan(kept));
            kept += field.Length;
        }
        _end = kept;
        return this;
    }

    /// <summary>The whole message, which is good until the next <see cref="Begin"/>.</summary>
    public ReadOnlyMemory<byte> End()
    {
        int start = BodyStart;
        _buffer[--start] = Soh;
        for (int length = _end - BodyStart; length > 0; length /= 10)
            _buffer[--start] = (byte)('0' + length % 10);
        start -= FixFramer.Start.Length;
        FixFramer.Start.CopyTo(_buffer.AsSpan(start));

        byte checksum = FixFramer.Checksum(_buffer.AsSpan(start.._end));
        Utf8Formatter.TryFormat(checksum, Field(Tag.CheckSum, 3), out _, new System.Buffers.StandardFormat('D', 3));
        Close(3);
        return _buffer.AsMemory(start.._end);
    }

    private Span<byte> Field(int tag, int valueBytes)
    {
        Reserve(valueBytes + 16);
        Utf8Formatter.TryFormat(tag, _buffer.AsSpan(_end), out int length);
        _end += length;
        _buffer[_end++] = (byte)'=';
        return _buffer.AsSpan(_end);
    }

    private FixWriter Close(int valueBytes)
    {
        _end += valueBytes;
        _buffer[_end++] = Soh;
        return this;
    }

    private void Reserve(int bytes)
    {
        if (_end + bytes > _buffer.Length)
            Array.Resize(ref _buffer, 2 * (_end + bytes));
    }
}
