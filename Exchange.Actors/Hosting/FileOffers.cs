using Exchange.Actors.Intake;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;

namespace Exchange.Actors.Hosting;

/// <summary>Offers a node's files to the supervisors, and keeps track of those that they hold back.</summary>
internal sealed class FileOffers(VenueHost host)
{
    private volatile (IFileOffer Files, FilesHeld Answer)[] _held = [];

    /// <summary>The node's files that the venue does not go by. Any thread may read it.</summary>
    public IEnumerable<(FileSet Set, FilesHeld Answer)> Held => _held.Select(each => (each.Files.Set, each.Answer));

    /// <summary>A venue's files, as its supervisors are offered them.</summary>
    /// <param name="salt">The venue's own, from its <see cref="Founding"/>.</param>
    public static (FileCalendar, FileInstruments, FileMembers) Of(VenueDefinition venue, byte[] salt, Timestamp ticksFrom)
    {
        // A quick hash of the file with the passwords would let a reader of the journal guess them quickly.
        FileVersion Sealed(FileVersion version) => version.File == "sessions.csv"
            ? version with { Fingerprint = Passwords.Hash(version.Fingerprint, salt).Split('$')[^1] }
            : version;
        return (
            new FileCalendar(venue.Calendar, venue.Versions?.Calendar),
            new FileInstruments(venue.Instruments, venue.Rates, ticksFrom, venue.Versions?.Instruments),
            new FileMembers(venue.Members, venue.Sessions, venue.Versions?.Members.Select(Sealed).ToArray()));
    }

    /// <exception cref="VenueException">The files are refused, and the venue has none to go on with.</exception>
    public async Task OfferAsync(IFileOffer files, CancellationToken stop)
    {
        object answer = await host.AskAsync<object>(ActorId.OwnerOf(files.Set), files, stop);
        var others = _held.Where(each => each.Files.Set != files.Set);
        _held = answer is FilesHeld held ? [.. others, (files, held)] : [.. others];
    }

    /// <summary>Offers again the files whose hold has ended: by an operator's word, by newer files or as its supervisor moved.</summary>
    public async Task RenewAsync(CancellationToken stop)
    {
        foreach (var (files, answer) in _held)
        {
            if ((await host.AskAsync<HoldState>(ActorId.OwnerOf(files.Set), new GetHoldState(answer.Code), stop)).Stands)
                continue;
            var ticksFrom = TradingDay.TickChange(host.Clock.Now);
            await OfferAsync(files is FileInstruments listed ? listed with { TicksFrom = ticksFrom } : files, stop);
        }
    }
}
