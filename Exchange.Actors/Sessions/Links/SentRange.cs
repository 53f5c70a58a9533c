using System.Buffers;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

/// <summary>A run of today's messages, by their sequence numbers, and where the journal has them.</summary>
/// <param name="CountAtReset">What to take off a <see cref="MessageSent.Count"/> to get its sequence number.</param>
internal sealed record SentRange(ActorId Session, long FirstRow, long CountAtReset, long First, long Last)
{
    /// <summary>Reads a row at a time, and gives what <paramref name="write"/> makes of its messages.</summary>
    public IEnumerable<byte[]> Read(JournalReader journal, Action<IBufferWriter<byte>, long, ReadOnlyMemory<byte>> write)
    {
        var output = new ArrayBufferWriter<byte>();
        long number = 0;
        foreach (var row in journal.Rows(Session, FirstRow, only: typeof(MessageSent)))
        {
            foreach (var sent in row.Records.OfType<MessageSent>())
            {
                number = sent.Count - CountAtReset;
                if (number >= First && number <= Last)
                    write(output, number, sent.Message);
            }
            yield return output.WrittenSpan.ToArray();
            if (number >= Last)
                yield break;
            output.ResetWrittenCount();
        }
        throw new JournalFormatException($"The journal of {Session} ends before message {Last}");
    }
}
