using System.Collections.Concurrent;
using System.Data.Common;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Sessions;
using Exchange.Actors.Time;
using Exchange.Contracts.Amd;

namespace Exchange.Node.Server.Gateway;

/// <summary>The replay port. Each connection reads the journal at its own pace, so one that stops reading delays nobody.</summary>
internal sealed class ReplayGateway
{
    /// <summary>Connections are limited because each may hold a page of journal rows in memory.</summary>
    public const int MaxConnectionsPerSession = 8;

    /// <summary>How long a client may leave one piece of its answer unread.</summary>
    public static readonly TimeSpan LongestStall = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<SessionId, int> _connections = new();

    public async Task ServeAsync(MemberConnection connection)
    {
        var reader = new FrameReader(connection.Stream, Measure, 1024);
        if (await connection.ReadLogonAsync(reader) is not { } first || await AdmitAsync(connection, first) is not { } login)
            return;
        connection.Admitted();
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(connection.Closing);
        var watching = CancelWhenBarredAsync(connection.Gateway.Venue.Directory, login, ended);
        try
        {
            if (_connections.AddOrUpdate(login.Id, 1, (_, count) => count + 1) > MaxConnectionsPerSession)
                connection.Refuse($"its session has {MaxConnectionsPerSession} replay connections already");
            else if (await AnswerAsync(connection, reader, ended.Token) is { } cause)
                connection.Ignore(cause);
        }
        catch (OperationCanceledException) when (!connection.Closing.IsCancellationRequested)
        {
            connection.Ignore(Barred(login));
        }
        catch (TimeoutException stall)
        {
            connection.Ignore(stall.Message);
        }
        catch (Exception failure) when (failure is VenueException or DbException)
        {
            connection.Ignore($"the replay cannot be served: {failure.Message}");
        }
        finally
        {
            _connections.AddOrUpdate(login.Id, 0, (_, count) => count - 1);
            await ended.CancelAsync();
            await watching;
        }
    }

    private static string Barred(Login login) => $"{login.Name} has been killed or retired";

    private static bool IsWelcome(VenueDirectory directory, Login login) => directory.FindLogin(login.Name) is { IsKilled: false };

    private static async Task CancelWhenBarredAsync(VenueDirectory directory, Login login, CancellationTokenSource ended)
    {
        for (var change = directory.NextLogins; !ended.IsCancellationRequested && IsWelcome(directory, login); change = directory.NextLogins)
            await change.WaitAsync(ended.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ended.CancelAsync();
    }

    private static int Measure(ReadOnlySpan<byte> bytes, out string? fault)
    {
        fault = bytes is [var type, var length, ..] && ((AmdType)type is not (AmdType.ReplayLogin or AmdType.ReplayRequest) || length != AmdCodec.LengthOf((AmdType)type))
            ? $"a message of type {type} and length {length} is neither a Login nor a Replay Request"
            : null;
        return fault is null && bytes.Length >= 2 && bytes.Length >= bytes[1] ? bytes[1] : 0;
    }

    private static async Task<Login?> AdmitAsync(MemberConnection connection, byte[] first)
    {
        if (AmdCodec.TypeOf(first) != AmdType.ReplayLogin)
        {
            connection.Refuse("its first message is not a Login");
            return null;
        }
        var (name, password) = AmdCodec.Read<ReplayLogin>(first);
        if (connection.Identify(name.ToString()) is not { } login)
            return null;
        string? cause = !await connection.VerifyAsync(password.ToString(), login) ? "the password is wrong"
            : login.Protocol != SessionProtocol.Replay ? "this session is not for replay"
            : null;
        if (cause is null)
        {
            // The node's directory may be a moment behind a kill or a reinstatement.
            await connection.Gateway.Venue.RefreshLoginsAsync(connection.LogonTime);
            if (IsWelcome(connection.Gateway.Venue.Directory, login))
                return login;
        }
        connection.Refuse(cause ?? Barred(login));
        return null;
    }

    /// <summary>Answers requests in turn until the connection ends, and gives the cause if that is the client's fault.</summary>
    private static async Task<string?> AnswerAsync(MemberConnection connection, FrameReader reader, CancellationToken stop)
    {
        async Task SendAsync(ReadOnlyMemory<byte> piece)
        {
            var writing = connection.Stream.WriteAsync(piece, stop).AsTask();
            if (!await writing.EndsWithinAsync(LongestStall, connection.Gateway.Elapsed))
                throw new TimeoutException($"it has not read its replay for {LongestStall.TotalSeconds} s");
            await writing;
        }

        var database = connection.Gateway.Database;
        await SendAsync(Response(ReplayCode.LoggedIn));
        while (true)
        {
            if (await reader.ReadAsync(stop, most: 1) is not [var message])
                return reader.Fault;
            if (AmdCodec.TypeOf(message) != AmdType.ReplayRequest)
                return "it sent a second Login";
            var (first, last) = AmdCodec.Read<ReplayRequest>(message);
            object found = await connection.Gateway.Venue.AskAsync<object>(ActorId.Feed, new GetReplay(first, last), stop);
            if (found is FeedReplay replay)
                await database.Resends.CopyAsync(replay.Read(database.Reader), SendAsync, stop);
            else
                await SendAsync(Response(((ReplayRefused)found).Code));
        }
    }

    private static byte[] Response(ReplayCode code)
    {
        byte[] bytes = new byte[AmdCodec.LengthOf(AmdType.ReplayResponse)];
        AmdCodec.Write(bytes, 0, new ReplayResponse(code));
        return bytes;
    }
}
