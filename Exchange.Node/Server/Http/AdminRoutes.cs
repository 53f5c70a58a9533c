using System.Net;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Exchange.Node.Server.Admin;
using Exchange.Node.VenueFiles;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace Exchange.Node.Server.Http;

/// <summary>A route for each of <see cref="Verbs.All"/>.</summary>
internal sealed class AdminRoutes(ServedVenue venue)
{
    public const int MaxBodyBytesWithFile = 2 << 20;

    private const int MaxReasonLength = 500;
    private const int MaxNameLength = 64;

    private static readonly Field Key =
        new(ActionVerb.KeyHeader, $"A repeat with the same token and key gets the first answer; {ActionVerb.KeyRule}");

    public void Map(IEndpointRouteBuilder routes)
    {
        foreach (var verb in Verbs.All.OfType<ActionVerb>())
        {
            routes.MapPost(verb.Path, context => context.InTimeAsync(deadline => ActAsync(context, verb, deadline)))
                .Describe("actions", verb.Help).Takes([Key], ParameterLocation.Header).Reads(_ => Task.FromResult(BodyOf(verb)))
                .Answers(200, "Done.", typeof(ActionReport))
                .Answers(202, "Journaled, and it will finish by itself.", typeof(ActionReport))
                .AnswersAnyOf(409, "Refused by the venue, or the key was used for another action.", "Action", "Error")
                .Refuses(404, 503);
        }
        foreach (var verb in Verbs.All.OfType<ListingVerb>())
            MapListing(verb.Path, verb, "listings", "The listing.").WithMetadata(RequiredRole.Viewer).Refuses(404);
        MapListing(NoticeVerbs.Notices.Name, NoticeVerbs.Notices, "public", "The notices.").WithMetadata(RequiredRole.None);

        IEndpointConventionBuilder MapListing(string path, ListingVerb verb, string tag, string answer) =>
            routes.MapGet(path, context => context.InTimeAsync(deadline => ListAsync(context, verb, deadline.Token)))
                .Describe(tag, verb.Help).Takes(verb.Fields).Answers(200, answer, verb.Body).Refuses(400, 503);
    }

    private static OpenApiSchema BodyOf(ActionVerb verb)
    {
        var columns = verb.Columns.Select(column => new Field(column, "As in the venue files; blank is the default."));
        Field[] fields = [.. verb.AllFields.UnionBy(columns, field => field.Name)];
        return new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = fields.ToDictionary(field => field.Name, IOpenApiSchema (field) => new OpenApiSchema
            {
                Type = field.Form == FieldForm.Switch ? JsonSchemaType.Boolean
                    : field.Form == FieldForm.File ? JsonSchemaType.String
                    : JsonSchemaType.String | JsonSchemaType.Number | JsonSchemaType.Boolean,
                Description = field.Form == FieldForm.File ? $"The file's text. {field.Help}" : field.Help,
            }),
            Required = fields.Where(field => field.IsRequired).Select(field => field.Name).Append("reason").ToHashSet(),
            AdditionalPropertiesAllowed = false,
        };
    }

    private async Task ListAsync(HttpContext context, ListingVerb verb, CancellationToken stop)
    {
        var fields = context.Request.Query.Select(field => KeyValuePair.Create(field.Key, field.Value.ToString()));
        object verbs = ActivatorUtilities.CreateInstance(venue.Services, verb.Group);
        var request = new Request(verb, fields, stop) { Token = context.Features.Get<AccessToken>() };
        object answer = await verb.Answer(verbs, request);
        request.Check();
        await context.AnswerAsync(answer);
    }

    private async Task ActAsync(HttpContext context, ActionVerb verb, CancellationTokenSource deadline)
    {
        string token = TokenAuthorization.TokenOf(context).Name;

        // A field in the address would be ignored, and the action might then reach further than was meant.
        if (context.Request.Query.Count > 0)
            throw ApiException.BadInput("An action takes its fields in the body, not in the address.");
        int maxBytes = verb.Fields.Any(field => field.Form == FieldForm.File) ? MaxBodyBytesWithFile : Requests.MaxBodyBytes;
        var fields = await context.ReadFieldsAsync(maxBytes);
        object verbs = ActivatorUtilities.CreateInstance(venue.Services, verb.Group);
        var (client, lifetime) = (venue.Services.Get<VenueClient>(), venue.Services.Get<NodeLifetime>());
        var request = new Request(verb, fields, deadline.Token);
        request.Row.Require(["reason"]);
        string? reason = request.Row.Text("reason", MaxReasonLength), by = request.Row.Text("by", MaxNameLength);
        var wait = TimeSpan.FromSeconds(request.Row.Whole("wait", 0, ActionVerb.MaxWaitSeconds) ?? ActionVerb.UsualWaitSeconds);
        string key = $"{token}/{context.IdempotencyKey()}";
        object? action;
        try
        {
            action = await verb.Read(verbs, request);
        }
        catch (ApiException missing) when (missing.Status == HttpStatusCode.NotFound)
        {
            // This may be the repeat of an action that renamed its own subject.
            var earlier = await client.AskAsync<ActionRecords>(ActorId.Operations, new GetActions(1, Key: key), request.Stop);
            if (earlier.Actions is not [var first] || first.What != request.What)
                throw;
            await AnswerAsync(context, ActionReport.Of(first, client.Directory));
            return;
        }

        request.Check();
        deadline.CancelAfter(wait + Requests.ReplyTimeout);
        var act = new Act(key, by is null ? token : $"{token} ({by})", reason!, request.What, action!, Wait: wait > TimeSpan.Zero, request[NoticeVerbs.Added.Name]);
        ActionReport report;
        try
        {
            var record = await client.ActAsync(act, act.Wait ? wait : Requests.ReplyTimeout, request.Stop);
            report = ActionReport.Of(record, client.Directory).Warned(request.Warnings);
        }
        catch (VenueException declined) when (!lifetime.Failure.IsCompleted)
        {
            throw new ApiException(HttpStatusCode.Conflict, declined.Message);
        }
        await AnswerAsync(context, verb.Then is null ? report : await verb.Then(verbs, request, report, wait));
    }

    private static Task AnswerAsync(HttpContext context, ActionReport report) =>
        context.AnswerAsync(report, report.Finished is null ? HttpStatusCode.Accepted : report.Error is null ? HttpStatusCode.OK : HttpStatusCode.Conflict);
}
