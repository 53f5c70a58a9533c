using System.Buffers;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>The answer to a Resend Request: each stored message again as a possible duplicate, and a gap fill for each run of the others.</summary>
/// <param name="CountAtReset">What to take off a <see cref="FixSent.Count"/> to get its MsgSeqNum.</param>
internal sealed record FixResend(ActorId Session, string Venue, string Member, long FirstRow, long CountAtReset, long First, long Last) : IResend
{
    public IEnumerable<byte[]> Read(Database database)
    {
        var writer = new FixWriter(Venue, Member);
        var output = new ArrayBufferWriter<byte>();
        long next = First;
        foreach (var (_, row) in database.Rows(Session, FirstRow))
        {
            foreach (FixSent sent in Row.Open(row, only: typeof(FixSent)))
            {
                long number = sent.Count - CountAtReset;
                if (number >= First && !sent.Message.IsEmpty)
                {
                    FillGap(writer, output, next, number);
                    output.Write(Repeat(writer, number, sent.Message.Span).Span);
                    next = number + 1;
                }
                if (number == Last)
                {
                    FillGap(writer, output, next, Last + 1);
                    yield return output.WrittenSpan.ToArray();
                    yield break;
                }
            }
            yield return output.WrittenSpan.ToArray();
            output.ResetWrittenCount();
        }
        throw new JournalFormatException($"the journal of {Session} ends before message {Last}");
    }

    private static void FillGap(FixWriter writer, ArrayBufferWriter<byte> output, long from, long to)
    {
        if (from >= to)
            return;
        var sentAt = Timestamp.FromUtc(DateTime.UtcNow);
        writer.Begin("4", from).Add(Tag.PossDupFlag, 'Y').Add(Tag.OrigSendingTime, sentAt).Add(Tag.NewSeqNo, to).Add(Tag.GapFillFlag, 'Y');
        output.Write(writer.End().Span);
    }

    // Every stored message has the writer's standard header, which ends with TargetCompID.
    private static ReadOnlyMemory<byte> Repeat(FixWriter writer, long number, ReadOnlySpan<byte> message)
    {
        var rest = message[(message.IndexOf("\u000156="u8) + 1)..message.LastIndexOf("10="u8)];
        return writer.Begin(FixFramer.Text(message, Tag.MsgType)!, number)
            .Add(Tag.PossDupFlag, 'Y').Add(Tag.OrigSendingTime, FixFramer.Text(message, Tag.SendingTime))
            .AddFields(rest[(rest.IndexOf(FixWriter.Soh) + 1)..])
            .End();
    }
}
