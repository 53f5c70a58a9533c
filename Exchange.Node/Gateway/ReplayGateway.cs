using System.Collections.Concurrent;
using System.Data.Common;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Sessions;
using Exchange.Contracts.Amd;

namespace Exchange.Node.Gateway;

/// <summary>The replay port. Each connection reads the journal at its own pace, so one that stops reading delays nobody.</summary>
internal sealed class ReplayGateway
{
    /// <summary>Each may hold a page of journal rows.</summary>
    public const int MaxConnectionsPerSession = 8;

    /// <summary>How long a client may leave one piece of its answer unread.</summary>
    public static readonly TimeSpan LongestStall = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<SessionId, int> _connections = new();

    public async Task ServeAsync(MemberConnection connection)
    {
        var reader = new FrameReader(connection.Stream, Measure, 1024);
        if (await connection.ReadLogonAsync(reader) is not { } first || await AdmitAsync(connection, first) is not { } session)
            return;
        try
        {
            string? cause = _connections.AddOrUpdate(session, 1, (_, count) => count + 1) > MaxConnectionsPerSession
                ? $"its session has {MaxConnectionsPerSession} replay connections already"
                : await AnswerAsync(connection, reader);
            if (cause is not null)
                connection.Ignore(cause);
        }
        catch (Exception failure) when (failure is VenueException or DbException)
        {
            connection.Ignore($"the replay cannot be served: {failure.Message}");
        }
        finally
        {
            _connections.AddOrUpdate(session, 0, (_, count) => count - 1);
        }
    }

    private static int Measure(ReadOnlySpan<byte> bytes, out string? fault)
    {
        fault = bytes is [var type, var length, ..] && ((AmdType)type is not (AmdType.ReplayLogin or AmdType.ReplayRequest) || length != AmdCodec.LengthOf((AmdType)type))
            ? $"a message of type {type} and length {length} is neither a Login nor a Replay Request"
            : null;
        return fault is null && bytes.Length >= 2 && bytes.Length >= bytes[1] ? bytes[1] : 0;
    }

    private static async Task<SessionId?> AdmitAsync(MemberConnection connection, byte[] first)
    {
        if (AmdCodec.TypeOf(first) != AmdType.ReplayLogin)
        {
            connection.Ignore("its first message is not a Login");
            return null;
        }
        var (name, password) = AmdCodec.Read<ReplayLogin>(first);
        if (connection.Identify(name.ToString()) is not { } login)
            return null;
        string? cause = !await connection.VerifyAsync(password.ToString(), login) ? $"the password of {login.Name} is wrong"
            : login.Protocol != SessionProtocol.Replay ? $"{login.Name} is not a replay session"
            : (await connection.Host.AskAsync<MemberStates>(ActorId.SessionSupervisor, new GetMembers(), connection.LogonTime))
                .Sessions.Any(session => session.Id == login.Id && session.Bar == Bar.Killed) ? $"{login.Name} has been killed"
            : null;
        if (cause is null)
            return login.Id;
        connection.Ignore(cause);
        return null;
    }

    /// <summary>Answers requests in turn until the connection ends, and gives the cause if that is the client's fault.</summary>
    private static async Task<string?> AnswerAsync(MemberConnection connection, FrameReader reader)
    {
        for (IEnumerable<ReadOnlyMemory<byte>> answer = [Response(ReplayCode.LoggedIn)]; ;)
        {
            foreach (var piece in answer)
            {
                if (!await WriteAsync(connection, piece))
                    return $"it has not read its replay for {LongestStall.TotalSeconds} s";
            }
            if (await reader.ReadAsync(connection.Closing, most: 1) is not [var message])
                return reader.Fault;
            if (AmdCodec.TypeOf(message) != AmdType.ReplayRequest)
                return "it sent a second Login";
            var (first, last) = AmdCodec.Read<ReplayRequest>(message);
            object found = await connection.Host.AskAsync<object>(ActorId.Feed, new GetReplay(first, last), connection.Closing);
            answer = found is FeedReplay replay ? replay.Read(connection.Host.Database) : [Response(((ReplayRefused)found).Code)];
        }
    }

    private static async Task<bool> WriteAsync(MemberConnection connection, ReadOnlyMemory<byte> bytes)
    {
        var writing = connection.Stream.WriteAsync(bytes, connection.Closing).AsTask();
        var (clock, stalled) = (connection.Host.Elapsed, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        using (writing.IsCompleted ? null : clock.WakeAt(clock.Now + LongestStall, () => stalled.TrySetResult()))
        {
            if (await Task.WhenAny(writing, stalled.Task) != writing)
                return false;
        }
        await writing;
        return true;
    }

    private static byte[] Response(ReplayCode code)
    {
        byte[] bytes = new byte[AmdCodec.LengthOf(AmdType.ReplayResponse)];
        AmdCodec.Write(bytes, 0, new ReplayResponse(code));
        return bytes;
    }
}
