using System.Buffers;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>The answer to a Resend Request: each stored message again as a possible duplicate, and a gap fill for each run of the others.</summary>
internal sealed record FixResend(SentRange Range, string Venue, string Member) : IResend
{
    public IEnumerable<byte[]> Read(JournalReader journal, IClock utc)
    {
        var writer = new FixWriter(Venue, Member, utc);
        long next = Range.First;
        return Range.Read(journal, (output, number, message) =>
        {
            if (!message.IsEmpty)
            {
                FillGap(writer, output, next, number, utc.Now);
                output.Write(Repeat(writer, number, message.Span).Span);
                next = number + 1;
            }
            if (number == Range.Last)
                FillGap(writer, output, next, number + 1, utc.Now);
        });
    }

    private static void FillGap(FixWriter writer, IBufferWriter<byte> output, long from, long to, Timestamp sentAt)
    {
        if (from >= to)
            return;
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
