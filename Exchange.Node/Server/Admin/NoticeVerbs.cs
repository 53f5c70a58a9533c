using System.ComponentModel.DataAnnotations;
using Exchange.Actors.Hosting;
using Exchange.Actors.Time;
using Exchange.Node.VenueFiles;
using static Exchange.Node.Server.Admin.FieldForm;

namespace Exchange.Node.Server.Admin;

/// <summary>Member and trading notices (R 6.4, R 7.19, §3.2).</summary>
internal sealed class NoticeVerbs(NoticeCopy notices) : VerbGroup<NoticeVerbs>
{
    private const int UsualRows = 50;
    private const int MaxRows = 500;
    private const int MaxSubjectLength = 200;

    private static readonly (string Word, NoticeType Value)[] Kinds = [("member", NoticeType.Member), ("trading", NoticeType.Trading)];

    /// <summary>The notice field of an action that always publishes a notice.</summary>
    public static Field Added { get; } = new("notice", "Public: words to add to its notice.");

    /// <summary>The notice field of an action that publishes a notice only if the field is given.</summary>
    public static Field Asked { get; } = new(Added.Name, "Public: publish a notice of it, with these words added.");

    /// <summary>The listing of notices, which is also served without a token at <c>/notices</c>.</summary>
    public static ListingVerb Notices { get; } = Listing(
        "notices", "List member and trading notices, newest first.",
        [new("before", "Only those with a lower number."), new("limit", $"How many: {UsualRows} by default, at most {MaxRows}.")],
        (verbs, request) => verbs.ListAsync(request));

    public static Verb[] All { get; } =
    [
        Action("publish-notice", "Publish a notice in your own words.",
            [new("kind", "member or trading.", Argument), new("subject", "Public.", Argument), new("text", "Public, on one line.", Argument)],
            request => new PublicNotice(request.Row.Choice("kind", Kinds).GetValueOrDefault(), request.Row.Text("subject", MaxSubjectLength)!, request.Row["text"])),
        Notices,
    ];

    private async Task<IEnumerable<NoticeJson>> ListAsync(Request request)
    {
        var (before, limit) = (request.Row.Whole("before", 1, long.MaxValue) ?? long.MaxValue, request.Row.Whole("limit", 1, MaxRows) ?? UsualRows);
        request.Check();
        return (await notices.BeforeAsync(before, (int)limit, request.Stop)).Select(published => new NoticeJson(
            published.Number, VenueTime.WithOffset(published.Time), Kinds.WordFor(published.Notice.Type)!,
            published.Notice.Subject, published.Notice.Text));
    }

    private sealed record NoticeJson(
        long Number, DateTimeOffset Time, [AllowedValues("member", "trading")] string Kind, string Subject, string Text);
}
