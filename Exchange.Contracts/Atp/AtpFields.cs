using System.Buffers;
using System.Text;

namespace Exchange.Contracts.Atp;

/// <summary>The fields that only ATP has. They are written into bytes that are zero.</summary>
internal static class AtpFields
{
    /// <summary>A reader for what follows a frame's header.</summary>
    public static FieldReader Of(ReadOnlySpan<byte> frame, AtpMessageType type) => frame.Length >= AtpFrame.LengthOf(type) && AtpFrame.TypeOf(frame) == type
        ? new FieldReader(frame[AtpFrame.HeaderBytes..])
        : throw new ArgumentException($"The bytes are not a whole {type} message.", nameof(frame));

    public static string Text(this ref FieldReader fields, int width) => Encoding.Latin1.GetString(fields.Take(width).TrimEnd((byte)0));

    public static FieldWriter Text(this FieldWriter fields, ReadOnlySpan<char> text, int width) =>
        text.Length <= width && Ascii.FromUtf16(text, fields.Rest, out _) == OperationStatus.Done
            ? fields.Skip(width)
            : throw new ArgumentException($"The field takes at most {width} ASCII characters.", nameof(text));

    public static AtpParties Parties(this ref FieldReader fields) => new(fields.Party(), fields.Party(), fields.Party());

    public static FieldWriter Parties(this FieldWriter fields, AtpParties parties) => fields.Party(parties.First).Party(parties.Second).Party(parties.Third);

    private static AtpParty Party(this ref FieldReader fields)
    {
        byte select = fields.U8();
        return new AtpParty((AtpRole)(select & 0xF), (AtpQualifier)(select >> 4), fields.U32());
    }

    private static FieldWriter Party(this FieldWriter fields, AtpParty party) => fields.U8((byte)((int)party.Qualifier << 4 | (int)party.Role)).U32(party.ShortCode);
}
