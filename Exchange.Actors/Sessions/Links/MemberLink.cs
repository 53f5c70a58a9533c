using System.Buffers;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

/// <summary>A session's end of one connection. What is written to it leaves only once the open batch is on disk.</summary>
internal sealed class MemberLink(Recipient socket, Batch batch)
{
    private const int ChunkBytes = 64 * 1024;

    private readonly Queue<Inbound> _input = new();
    private readonly ArrayBufferWriter<byte> _output = new();
    private int _nextFrame;
    private long _received;
    private long _sent;

    public Recipient Socket => socket;

    public bool IsClosed { get; private set; }

    /// <summary>The last <see cref="Inbound"/>, once it has come. Messages before it may still be waiting.</summary>
    public Inbound? End { get; private set; }

    public bool HasInput => _input.Count > 0;

    /// <summary>Set by each write, and cleared by whoever keeps the heartbeat.</summary>
    public bool HasWritten { get; set; }

    public void Receive(Inbound inbound)
    {
        if (inbound.Number != ++_received)
            Close();
        else if (inbound.Frames.Length > 0)
            _input.Enqueue(inbound);
        if (inbound.IsLast)
            End = inbound;
    }

    public byte[] NextFrame()
    {
        var frames = _input.Peek().Frames;
        byte[] frame = frames[_nextFrame++];
        if (_nextFrame == frames.Length)
        {
            _input.Dequeue();
            _nextFrame = 0;
            batch.TellNow(socket, Credit.Instance);
        }
        return frame;
    }

    public void Write(ReadOnlySpan<byte> message)
    {
        if (IsClosed)
            return;
        HasWritten = true;
        _output.Write(message);
        if (_output.WrittenCount >= ChunkBytes)
            Flush();
    }

    public void Resend(IResend resend) => Send(resend, isLast: false);

    public void Flush()
    {
        if (_output.WrittenCount > 0)
            Send(null, isLast: false);
    }

    public void Close() => Send(null, isLast: true);

    /// <summary>Closes a connection whose logon is not accepted.</summary>
    public void Refuse(string cause)
    {
        batch.Tell(socket, new LogonRefused(cause));
        Close();
    }

    private void Send(IResend? resend, bool isLast)
    {
        if (IsClosed)
            return;
        batch.Tell(socket, new Outbound(++_sent, _output.WrittenSpan.ToArray(), resend, isLast));
        _output.ResetWrittenCount();
        IsClosed = isLast;
    }
}
