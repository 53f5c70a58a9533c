using Exchange.Actors.Time;
using Exchange.Node.VenueFiles;
using static Exchange.Node.Server.Admin.FieldForm;

namespace Exchange.Node.Server.Admin;

/// <summary>Member and trading notices (R 6.4, R 7.19, §3.2).</summary>
internal static class NoticeVerbs
{
    private const int UsualRows = 50;
    private const int MaxRows = 500;
    private const int MaxSubjectLength = 200;

    private static readonly (string Word, NoticeType Value)[] Kinds = [("member", NoticeType.Member), ("trading", NoticeType.Trading)];

    /// <summary>The field of an action that is told by notice.</summary>
    public static Field Added { get; } = new("notice", "Public: words to add to its notice.");

    /// <summary>The field of an action that is otherwise kept private.</summary>
    public static Field Asked { get; } = new(Added.Name, "Public: publish a notice of it, with these words added.");

    /// <summary>Anybody may read it too, at <c>/notices</c>.</summary>
    public static ListingVerb Listing { get; } = new(
        "notices", "List member and trading notices, newest first.",
        [new("before", "Only those with a lower number."), new("limit", $"How many: {UsualRows} by default, at most {MaxRows}.")], ListAsync);

    public static Verb[] All { get; } =
    [
        new ActionVerb("publish-notice", "Publish a notice in your own words.",
            [new("kind", "member or trading.", Argument), new("subject", "Public.", Argument), new("text", "Public, on one line.", Argument)],
            request => new PublicNotice(request.Row.Choice("kind", Kinds).GetValueOrDefault(), request.Row.Text("subject", MaxSubjectLength)!, request.Row["text"])),
        Listing,
    ];

    private static async Task<object> ListAsync(Request request)
    {
        var (before, limit) = (request.Row.Whole("before", 1, long.MaxValue) ?? long.MaxValue, request.Row.Whole("limit", 1, MaxRows) ?? UsualRows);
        request.Check();
        return (await request.Venue.Notices.BeforeAsync(before, (int)limit, request.Stop)).Select(published => new
        {
            published.Number,
            Time = VenueTime.WithOffset(published.Time),
            Kind = Kinds.WordFor(published.Notice.Type),
            published.Notice.Subject,
            published.Notice.Text,
        });
    }
}
