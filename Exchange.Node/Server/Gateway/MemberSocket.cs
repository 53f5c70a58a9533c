using System.Threading.Channels;
using Akka.Actor;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Time;
using Serilog;

namespace Exchange.Node.Server.Gateway;

/// <summary>
/// Carries bytes between one socket and its session, and holds no protocol state. It reads only as fast as the session gives credit,
/// and cuts off a member that leaves too much unread, so that no actor ever waits for a socket.
/// </summary>
internal sealed class MemberSocket(MemberConnection connection, FrameReader reader, Login login)
{
    /// <summary>How long a connection that is ending has to take its last messages.</summary>
    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(5);

    private readonly Channel<Outbound> _output = Channel.CreateUnbounded<Outbound>(new UnboundedChannelOptions { SingleReader = true, SingleWriter = true });
    private readonly SemaphoreSlim _credit = new(Credit.Window);
    private readonly TaskCompletionSource<IActorRef> _session = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource _abort = new();
    private long _backlogBytes;
    private long _received;

    public async Task RunAsync(byte[] logon)
    {
        connection.Admitted();
        var (connector, logonTime) = (connection.Gateway.Connector, connection.LogonTime);
        var self = connector.StartSocketActor(Props.Create(() => new SocketActor(this)));
        using var stopReading = CancellationTokenSource.CreateLinkedTokenSource(_abort.Token, connection.Closing);
        using var metered = connector.WatchBacklog(() => Volatile.Read(ref _backlogBytes));
        var reading = Task.CompletedTask;
        try
        {
            await connector.ConnectAsync(login.Id, logon, self, logonTime);
            reading = ReadAsync(await _session.Task.WaitAsync(logonTime), self, stopReading.Token);
            await WriteAsync();
        }
        catch (OperationCanceledException) when (_abort.IsCancellationRequested)
        {
            return;
        }
        finally
        {
            connector.StopSocketActor(self);
            await stopReading.CancelAsync();
            await reading;
        }
        await connection.CloseGentlyAsync();
    }

    private async Task ReadAsync(IActorRef session, IActorRef self, CancellationToken stop)
    {
        long number = 0;
        LogoutReason? logout;
        try
        {
            await _credit.WaitAsync(stop);
            while (await reader.ReadAsync(stop) is { Length: > 0 } frames)
            {
                session.Tell(new Inbound(++number, frames), self);
                await _credit.WaitAsync(stop);
            }
            logout = reader.Fault is { } fault ? new LogoutReason(LogoutKind.Unreadable, fault) : null;
        }
        catch (OperationCanceledException)
        {
            logout = _abort.IsCancellationRequested ? null : new LogoutReason(LogoutKind.Shutdown, "the gateway is shutting down");
        }
        session.Tell(new Inbound(++number, [], IsLast: true, logout), self);
        _abort.CancelAfter(CloseTimeout);
    }

    private async Task WriteAsync()
    {
        await foreach (var next in _output.Reader.ReadAllAsync(_abort.Token))
        {
            await SendAsync(next.Bytes);
            if (next.Resend is { } resend)
                await ResendAsync(resend, connection.Gateway.Database);
            Interlocked.Add(ref _backlogBytes, -Weight(next));
        }
    }

    private Task ResendAsync(IResend resend, Database database) => database.Resends.CopyAsync(
        resend.Read(database.Reader, SteadyClock.Shared).Select(bytes => (ReadOnlyMemory<byte>)bytes), bytes => SendAsync(bytes).AsTask(), _abort.Token);

    private ValueTask SendAsync(ReadOnlyMemory<byte> bytes) => bytes.Length == 0 ? default : connection.Stream.WriteAsync(bytes, _abort.Token);

    // A waiting resend holds no bytes. It counts as 1/64 of the backlog limit, so a member cannot queue many.
    private long Weight(Outbound output) => output.Bytes.Length + (output.Resend is null ? 0 : connection.Limits.MaxBacklogBytes / 64);

    private void OnRefused(string cause) => connection.Refuse(cause);

    private void OnOutbound(Outbound output)
    {
        if (output.Number != ++_received)
        {
            End();
        }
        else if (Interlocked.Add(ref _backlogBytes, Weight(output)) > connection.Limits.MaxBacklogBytes)
        {
            if (!_abort.IsCancellationRequested)
                Log.Warning("Cut {Session} off: it has left more than {Bytes} bytes unread", login.Name, connection.Limits.MaxBacklogBytes);
            _abort.Cancel();
        }
        else if (_output.Writer.TryWrite(output) && output.IsLast)
        {
            End();
        }
    }

    private void End()
    {
        if (_output.Writer.TryComplete())
            _abort.CancelAfter(CloseTimeout);
    }

    /// <summary>The socket as the session sees it.</summary>
    private sealed class SocketActor : ReceiveActor
    {
        public SocketActor(MemberSocket owner)
        {
            Receive<Credit>(_ => owner._credit.Release());
            Receive<LogonRefused>(refused => owner.OnRefused(refused.Cause));
            Receive<Terminated>(_ => owner.End());
            Receive<Outbound>(output =>
            {
                if (owner._session.TrySetResult(Sender))
                    Context.Watch(Sender);
                owner.OnOutbound(output);
            });
        }
    }
}
