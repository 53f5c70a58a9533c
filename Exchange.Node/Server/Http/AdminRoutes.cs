using System.Net;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Exchange.Node.Server.Admin;
using Exchange.Node.VenueFiles;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Exchange.Node.Server.Http;

/// <summary>A route for each of <see cref="Verbs.All"/>.</summary>
internal sealed class AdminRoutes(Door door)
{
    public const int MaxBodyBytesWithFile = 2 << 20;

    private const int MaxReasonLength = 500;
    private const int MaxNameLength = 64;

    private readonly Drains _drains = new();

    public void Map(IEndpointRouteBuilder routes)
    {
        foreach (var verb in Verbs.All.OfType<ActionVerb>())
            routes.MapPost(verb.Path, context => context.InTimeAsync(deadline => ActAsync(context, verb, deadline))).WithMetadata(Audience.Operators);
        foreach (var verb in Verbs.All.OfType<ListingVerb>())
        {
            routes.MapGet(verb.Path, context => context.InTimeAsync(deadline => ListAsync(context, verb, Door.TokenOf(context), deadline.Token)))
                .WithMetadata(Audience.Viewers);
        }
        routes.MapGet(NoticeVerbs.Listing.Name, context => context.InTimeAsync(deadline => ListAsync(context, NoticeVerbs.Listing, token: null, deadline.Token)))
            .WithMetadata(Audience.Anybody);
    }

    private async Task ListAsync(HttpContext context, ListingVerb verb, AccessToken? token, CancellationToken stop)
    {
        var fields = context.Request.Query.Select(field => KeyValuePair.Create(field.Key, field.Value.ToString()));
        var request = new Request(verb, fields, door.Venue, stop) { Token = token, Drains = _drains };
        object answer = await verb.Answer(request);
        request.Check();
        await context.AnswerAsync(answer);
    }

    private async Task ActAsync(HttpContext context, ActionVerb verb, CancellationTokenSource deadline)
    {
        string token = Door.TokenOf(context).Name;

        // A field in the address would be ignored, and the action might then reach further than was meant.
        if (context.Request.Query.Count > 0)
            throw ApiException.BadInput("An action takes its fields in the body, not in the address.");
        int maxBytes = verb.Fields.Any(field => field.Form == FieldForm.File) ? MaxBodyBytesWithFile : Requests.MaxBodyBytes;
        var request = new Request(verb, await context.ReadFieldsAsync(maxBytes), door.Venue, deadline.Token) { Drains = _drains };
        request.Row.Require(["reason"]);
        string? reason = request.Row.Text("reason", MaxReasonLength), by = request.Row.Text("by", MaxNameLength);
        var wait = TimeSpan.FromSeconds(request.Row.Whole("wait", 0, ActionVerb.MaxWaitSeconds) ?? ActionVerb.UsualWaitSeconds);
        string key = $"{token}/{context.IdempotencyKey()}";
        object? action;
        try
        {
            action = await verb.Read(request);
        }
        catch (ApiException missing) when (missing.Status == HttpStatusCode.NotFound)
        {
            // This may be the repeat of an action that renamed its own subject.
            if ((await request.AskAsync<ActionRecords>(ActorId.Operations, new GetActions(1, Key: key))).Actions is not [var first] || first.What != request.What)
                throw;
            await AnswerAsync(context, ActionReport.Of(first, request.Venue.Client.Directory));
            return;
        }

        request.Check();
        deadline.CancelAfter(wait + Requests.ReplyTimeout);
        var act = new Act(key, by is null ? token : $"{token} ({by})", reason!, request.What, action!, Wait: wait > TimeSpan.Zero, request[NoticeVerbs.Added.Name]);
        var report = ActionReport.Of(await JournalAsync(request, act, act.Wait ? wait : Requests.ReplyTimeout), request.Venue.Client.Directory)
            .Warned(request.Warnings);
        await AnswerAsync(context, verb.Then is null ? report : await verb.Then(request, report, wait));
    }

    private static Task AnswerAsync(HttpContext context, ActionReport report) =>
        context.AnswerAsync(report, report.Finished is null ? HttpStatusCode.Accepted : report.Error is null ? HttpStatusCode.OK : HttpStatusCode.Conflict);

    private static async Task<ActionRecord> JournalAsync(Request request, Act act, TimeSpan wait)
    {
        try
        {
            return await request.Venue.Client.ActAsync(act, wait, request.Stop);
        }
        catch (VenueException declined) when (!request.Venue.Lifetime.Failure.IsCompleted)
        {
            throw new ApiException(HttpStatusCode.Conflict, declined.Message);
        }
    }
}
