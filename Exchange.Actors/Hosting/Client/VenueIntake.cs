using Exchange.Actors.Durability;
using Exchange.Actors.Intake;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;

namespace Exchange.Actors.Hosting;

/// <summary>What a node runs: sessions and members' ports, books, or both.</summary>
internal sealed record NodeRoles(bool IsGateway, bool HasBooks)
{
    public const string Gateway = "gateway";
    public const string Books = "books";

    public static NodeRoles Both { get; } = new(true, true);
}

/// <summary>Offers a node's files to the supervisors, and keeps track of those that they hold back.</summary>
internal sealed class VenueIntake(VenueClient venue, PasswordHasher hasher, VenueIdentity identity, IClock clock, NodeRoles roles)
{
    private const int LongestPollMilliseconds = 20;

    private volatile (IFileOffer Files, FilesHeld Answer)[] _held = [];

    /// <summary>The tables in the files that this node took in.</summary>
    public TickTable[] OwnTicks { get; private set; } = [];

    /// <summary>The node's files that the venue does not go by. Any thread may read it.</summary>
    public IEnumerable<(FileSet Set, FilesHeld Answer)> Held => _held.Select(each => (each.Files.Set, each.Answer));

    /// <summary>A venue's files, as its supervisors are offered them.</summary>
    public static (FileCalendar, FileInstruments, FileMembers) Offers(VenueDefinition files, PasswordHasher hasher, Timestamp ticksFrom) => (
        new FileCalendar(files.Calendar, files.Versions?.Calendar),
        new FileInstruments(files.Instruments, files.Rates, ticksFrom, files.Versions?.Instruments),
        new FileMembers(files.Members, files.Sessions, files.Versions?.Members.Select(hasher.Hashed).ToArray()));

    /// <summary>Offers the venue files, and returns once every session and book in use goes by those that were taken.</summary>
    /// <param name="ticksFrom">When a changed tick table starts to apply; by default as §9 has it.</param>
    public async Task TakeInAsync(VenueDefinition files, Timestamp? ticksFrom = null, CancellationToken stop = default)
    {
        OwnTicks = files.OwnTicks;
        if (files.Sessions.Any(PasswordHasher.NeedsHash))
            files = files with { Sessions = [.. files.Sessions.AsParallel().AsOrdered().Select(hasher.Hashed)] };
        var (calendar, instruments, members) = Offers(files, hasher, ticksFrom ?? TradingDay.TickChange(clock.Now));
        await OfferAsync(calendar, stop);
        await venue.AskAsync<Done>(ActorId.RecordKeeper, new SegmentsNamed(identity.Mic, identity.AodMic), stop);
        await IdleAsync(ActorId.DaySupervisor, stop);
        await OfferAsync(instruments, stop);

        // Sessions hold their members' markets against the directory.
        await venue.RefreshDirectoryAsync(stop);
        await OfferAsync(members, stop);

        // A node waits only for what its own roles can do, since the other role may have no node yet.
        if (roles.HasBooks)
            await IdleAsync(ActorId.InstrumentSupervisor, stop);
        if (roles.IsGateway)
        {
            // Self-trade settings reach the sessions by way of their own supervisor.
            await IdleAsync(ActorId.SessionSupervisor, stop);
            await IdleAsync(ActorId.SelfTradeSupervisor, stop);
            await IdleAsync(ActorId.SessionSupervisor, stop);
        }

        await venue.RefreshDirectoryAsync(stop);
    }

    /// <exception cref="VenueException">The files are refused, and the venue has none to go on with.</exception>
    public async Task OfferAsync(IFileOffer files, CancellationToken stop, bool isRenewal = false)
    {
        object answer = await venue.AskAsync<object>(ActorId.OwnerOf(files.Set), isRenewal ? new RenewOffer(files) : files, stop);
        var others = _held.Where(each => each.Files.Set != files.Set);
        _held = answer is FilesHeld held ? [.. others, (files, held)] : [.. others];
    }

    /// <summary>Offers again the files whose hold has ended: by an operator's word, by newer files or as its supervisor moved.</summary>
    public async Task RenewAsync(CancellationToken stop)
    {
        foreach (var (files, answer) in _held)
        {
            if (!(await venue.AskAsync<HoldState>(ActorId.OwnerOf(files.Set), new GetHoldState(answer.Code), stop)).Stands)
                await OfferAsync(files is FileInstruments listed ? listed with { TicksFrom = TradingDay.TickChange(clock.Now) } : files, stop, isRenewal: true);
        }
    }

    private async Task IdleAsync(ActorId actor, CancellationToken stop)
    {
        for (int pause = 1; !(await venue.AskAsync<Progress>(actor, new GetProgress(Except: ActorId.Feed), stop)).IsIdle; pause++)
            await Task.Delay(Math.Min(pause, LongestPollMilliseconds), stop);
    }
}
