using System.Data.Common;
using Exchange.Actors.Hosting;
using Exchange.Actors.Intake;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Node.BackOffice.Audit;

namespace Exchange.Node.BackOffice;

/// <summary>The venue as the journal records it, from earlier files and operators' admissions. It needs no running node.</summary>
internal sealed class RecordedVenue
{
    private readonly FileHistory _history = new();
    private readonly Dictionary<string, MemberRecorded> _members = [];
    private readonly Dictionary<string, SessionRecorded> _sessions = [];
    private byte[] _salt = [];

    public InstrumentRegister Instruments { get; } = new();

    public static RecordedVenue Read(DbConnection connection)
    {
        var (reader, venue) = (new JournalReader(new SqlRows(connection)), new RecordedVenue());
        string[] actors = [ActorId.Venue, .. Enum.GetValues<FileSet>().Select(set => ActorId.OwnerOf(set).ToString())];
        foreach (string actor in actors)
        {
            foreach (object record in reader.Rows(actor).SelectMany(row => row.Records))
                venue.Apply(record);
        }

        return venue;
    }

    /// <summary>The changes that the supervisors would hold back if a node started with these files now.</summary>
    public IEnumerable<string> Objections(VenueDefinition venue)
    {
        var (calendar, instruments, members) = VenueIntake.Offers(venue, new PasswordHasher(_salt), Timestamp.Never);
        (IFileOffer Files, FileReview Review)[] sets =
        [
            (calendar, new FileReview()),
            (instruments, new InstrumentFileReview(Instruments, instruments).Findings()),
            (members, new MemberFileReview(_members, _sessions).Findings(members)),
        ];
        foreach (var (files, review) in sets)
        {
            foreach (string cause in review.Faults.Concat(review.LeftOut))
                yield return cause;
            foreach (string cause in (files.Versions ?? []).Select(_history.WhyOlder).OfType<string>().Concat(review.Doubts))
                yield return $"{cause} A node holds that back until an operator confirms it.";
        }
    }

    private void Apply(object record)
    {
        switch (record)
        {
            case Founding founding:
                _salt = founding.Salt;
                break;
            case FilesTaken taken:
                _history.Apply(taken);
                break;
            case MemberRecorded member:
                _members[member.Current.Code] = member;
                break;
            case SessionRecorded session:
                _sessions[session.Current.Name] = session;
                break;
            default:
                Instruments.Apply(record);
                break;
        }
    }
}
