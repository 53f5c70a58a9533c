using System.Buffers.Text;
using System.Text;
using QuickFix;
using QuickFix.DataDictionary;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>
/// One whole message from a member. Its data fields are cut out first: the venue acts on none, and they may hold
/// any bytes, which would otherwise pass for further fields.
/// </summary>
internal sealed class FixInbound
{
    private readonly byte[] _fields;
    private FixRejection? _fault;

    /// <param name="frame">A message that <see cref="FixFramer"/> has measured.</param>
    public FixInbound(byte[] frame)
    {
        Type = FixFramer.Text(frame, Tag.MsgType) ?? "";
        _fields = Scan(frame);
    }

    public string Type { get; }

    public int Length => _fields.Length;

    public string? Text(int tag) => FixFramer.Text(_fields, tag);

    public long? Number(int tag) => FixFramer.Number(_fields, tag);

    public bool Is(int tag, char value) => FixFramer.Is(_fields, tag, value);

    /// <summary>Parses the message and checks it against the dictionary. Gives the first fault, if any.</summary>
    public FixRejection? Parse(out Message message)
    {
        message = new Message();
        if (_fault is not null)
            return _fault;
        try
        {
            // The dictionary lacks the repeating groups of messages that the venue does not take.
            bool ignoreBody = !FixTagRules.IsSessionMessage(Type) && !FixTagRules.IsTaken(Type);
            var dictionary = FixDictionary.Shared;
            string text = Encoding.Latin1.GetString(_fields);
            message.FromString(text, validate: false, dictionary, dictionary, FixDictionary.Messages, ignoreBody);
            DataDictionary.Validate(message, dictionary, dictionary, FixDictionary.BeginString, Type);
            return null;
        }
        catch (TagException fault)
        {
            var code = (RejectCode)fault.sessionRejectReason.Value;
            string description = fault.sessionRejectReason.Description;
            return fault.Field == 0
                ? new FixRejection(null, code <= RejectCode.InvalidMessageType ? code : null, description)
                : FixRejection.Of(fault.Field, code <= RejectCode.InvalidMessageType ? code : null, description);
        }
        catch (Exception)
        {
            // The parser's own message could quote a password.
            return FixRejection.Unreadable;
        }
    }

    /// <summary>Checks every tag, and gives the message without its data fields and their lengths.</summary>
    private byte[] Scan(byte[] frame)
    {
        byte[]? kept = null;
        int keptLength = 0;
        for (int at = 0, length; at < frame.Length; at += length)
        {
            var rest = frame.AsSpan(at);
            length = rest.IndexOf(FixWriter.Soh) + 1;
            int tag = ReadTag(rest[..length], out var value);
            if (FixTagRules.LengthBefore(tag) is > 0 and var lengthTag)
                _fault ??= FixRejection.Missing(lengthTag);

            if (FixTagRules.DataAfter(tag) > 0 && MeasureData(tag, value, rest[length..]) is > 0 and var data)
            {
                if (kept is null)
                    (kept, keptLength) = ([.. frame], at);
                length += data;
            }
            else if (kept is not null)
            {
                rest[..length].CopyTo(kept.AsSpan(keptLength));
                keptLength += length;
            }
        }
        return kept is null ? frame : kept[..keptLength];
    }

    private int ReadTag(ReadOnlySpan<byte> field, out ReadOnlySpan<byte> value)
    {
        // A tag has one spelling only. The parser would take 034 for 34, where a search of the bytes would not.
        if (!Utf8Parser.TryParse(field, out int tag, out int digits) || field[digits] != '='
            || field is [(byte)'+', ..] or [(byte)'0', not (byte)'=', ..])
        {
            _fault ??= FixRejection.Unreadable;
            value = [];
            return 0;
        }
        _fault ??= FixTagRules.Check(Type, tag);
        value = field[(digits + 1)..^1];
        return tag;
    }

    /// <summary>The length of the whole data field at the start of <paramref name="rest"/>, or 0 for a fault.</summary>
    private int MeasureData(int lengthTag, ReadOnlySpan<byte> lengthValue, ReadOnlySpan<byte> rest)
    {
        int dataTag = FixTagRules.DataAfter(lengthTag);
        if (lengthValue.IsEmpty)
            return Fail(FixRejection.Of(lengthTag, RejectCode.TagWithoutValue, "Tag specified without a value"));
        if (!Utf8Parser.TryParse(lengthValue, out int bytes, out int read) || read < lengthValue.Length)
            return Fail(FixRejection.Of(lengthTag, RejectCode.WrongFormat, "Incorrect data format for value"));
        if (!Utf8Parser.TryParse(rest, out int next, out int digits) || next != dataTag || rest[digits] != '=')
            return Fail(FixRejection.Missing(dataTag));

        long end = digits + 1L + bytes;
        return bytes > 0 && end < rest.Length - FixFramer.TrailerBytes && rest[(int)end] == FixWriter.Soh
            ? (int)end + 1
            : Fail(FixRejection.Of(lengthTag, RejectCode.WrongValue, "Not the length of the data field that follows"));
    }

    private int Fail(FixRejection fault)
    {
        _fault ??= fault;
        return 0;
    }
}
