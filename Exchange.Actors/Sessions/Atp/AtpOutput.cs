using System.Buffers;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using Exchange.Contracts.Atp;

namespace Exchange.Actors.Sessions.Atp;

/// <summary>What a Login asks for again: the messages' own bytes.</summary>
internal sealed record AtpResend(SentRange Range) : IResend
{
    public IEnumerable<byte[]> Read(JournalReader journal, IClock utc) => Range.Read(journal, (output, _, message) => output.Write(message.Span));
}

/// <summary>Numbers, journals and sends a session's messages. One for a member that is away waits in the journal for its next Login.</summary>
internal sealed class AtpOutput(SentStore store)
{
    private readonly byte[] _frame = new byte[AtpFrame.MaxBytes];

    public MemberLink? Link { get; set; }

    public void Send<T>(in T message) where T : struct, IAtpMessage
    {
        var frame = Write(message);
        store.Keep(frame);
        Link?.Write(frame.Span);
    }

    /// <summary>A session message, which takes no number and is not kept.</summary>
    public void Say<T>(MemberLink link, in T message) where T : struct, IAtpMessage => link.Write(Write(message).Span);

    private ReadOnlyMemory<byte> Write<T>(in T message) where T : struct, IAtpMessage =>
        _frame.AsMemory(0, AtpFrame.Write(_frame, checked((uint)store.NextOutbound), message));
}
