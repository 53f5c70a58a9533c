using System.Buffers.Text;
using System.Text;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>Finds whole FIX 4.2 messages in a stream of bytes, and single fields in a message.</summary>
internal static class FixFramer
{
    public const int MaxBodyBytes = 8_192;
    public const int TrailerBytes = 7;

    // Some engines pad BodyLength with zeros.
    private const int MaxLengthDigits = 9;

    public static ReadOnlySpan<byte> Start => "8=FIX.4.2\u00019="u8;

    /// <summary>The length of the first message, or 0 if it is not all there yet or <paramref name="fault"/> says why it never will be.</summary>
    public static int Measure(ReadOnlySpan<byte> bytes, out string? fault, int maxBodyBytes = MaxBodyBytes) =>
        Measure(bytes, out fault, out _, maxBodyBytes);

    /// <param name="extent">
    /// Of a faulty message: its length if it ends where it says, else 0; and whether it says that it is too long.
    /// </param>
    public static int Measure(
        ReadOnlySpan<byte> bytes, out string? fault, out (int Length, bool IsTooLong) extent, int maxBodyBytes = MaxBodyBytes)
    {
        (fault, extent) = (null, default);
        if (bytes.CommonPrefixLength(Start) < Math.Min(bytes.Length, Start.Length))
            fault = "a message must start with 8=FIX.4.2 and BodyLength (9)";
        if (fault is not null || bytes.Length <= Start.Length)
            return 0;

        var rest = bytes[Start.Length..];
        int digits = rest.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        if (digits < 0 && rest.Length <= MaxLengthDigits)
            return 0;
        if (digits is < 1 or > MaxLengthDigits || rest[digits] != FixWriter.Soh || !Utf8Parser.TryParse(rest[..digits], out int body, out _) || body > maxBodyBytes)
        {
            fault = $"BodyLength (9) must be a number of at most {maxBodyBytes}";
            extent.IsTooLong = digits is < 0 or > MaxLengthDigits || (digits > 0 && rest[digits] == FixWriter.Soh);
            return 0;
        }

        int bodyStart = Start.Length + digits + 1, trailerStart = bodyStart + body;
        if (bytes.Length < trailerStart + TrailerBytes)
            return 0;
        var trailer = bytes.Slice(trailerStart, TrailerBytes);
        if (bytes[trailerStart - 1] != FixWriter.Soh || !trailer.StartsWith("10="u8))
        {
            fault = $"BodyLength (9) is {body}, but CheckSum (10) does not follow there";
            return 0;
        }

        extent.Length = trailer[^1] == FixWriter.Soh ? trailerStart + TrailerBytes : 0;
        if (Checksum(bytes[..trailerStart]) is var sum
            && (trailer[3] != '0' + sum / 100 || trailer[4] != '0' + sum / 10 % 10 || trailer[5] != '0' + sum % 10 || trailer[6] != FixWriter.Soh))
            fault = $"CheckSum (10) should be {sum:D3}";
        else if (!bytes[bodyStart..].StartsWith("35="u8) || bytes[bodyStart + 3] == FixWriter.Soh)
            fault = "MsgType (35) must be the third field";
        return fault is null ? trailerStart + TrailerBytes : 0;
    }

    public static byte Checksum(ReadOnlySpan<byte> bytes)
    {
        int sum = 0;
        foreach (byte value in bytes)
            sum += value;
        return (byte)sum;
    }

    /// <summary>The first value of a tag after BeginString, or nothing. The message must have no data fields.</summary>
    public static ReadOnlySpan<byte> Field(ReadOnlySpan<byte> message, int tag)
    {
        Span<byte> key = stackalloc byte[16];
        key[0] = FixWriter.Soh;
        Utf8Formatter.TryFormat(tag, key[1..], out int digits);
        key[digits + 1] = (byte)'=';
        int at = message.IndexOf(key[..(digits + 2)]);
        if (at < 0)
            return [];
        var value = message[(at + digits + 2)..];
        return value[..value.IndexOf(FixWriter.Soh)];
    }

    public static string? Text(ReadOnlySpan<byte> message, int tag) => Field(message, tag) is { IsEmpty: false } value ? Encoding.Latin1.GetString(value) : null;

    /// <summary>A tag's value if it is a whole number of at most 18 digits.</summary>
    public static long? Number(ReadOnlySpan<byte> message, int tag) =>
        Field(message, tag) is { Length: > 0 and <= 18 } value && !value.ContainsAnyExceptInRange((byte)'0', (byte)'9') && Utf8Parser.TryParse(value, out long number, out _)
            ? number
            : null;

    public static bool Is(ReadOnlySpan<byte> message, int tag, char value) => Field(message, tag) is [var only] && only == value;
}
