using System.ComponentModel.DataAnnotations;
using System.Text.Json.Nodes;
using Exchange.Node.Server.Admin;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Exchange.Node.Server.Http;

/// <summary>The endpoint metadata and transformers from which ASP.NET Core generates the OpenAPI document.</summary>
internal static class ApiDescription
{
    private const string Json = "application/json";
    private const string SecurityScheme = "token";

    private static readonly Dictionary<int, string> Refusals = new()
    {
        [400] = "A field is missing, unknown or bad. Nothing was changed.",
        [404] = "There is nothing of that name.",
        [409] = "The venue refused it, or the key was used for something else.",
        [413] = "The body is too long.",
        [426] = "This route is a WebSocket.",
        [503] = "The node is not ready, or the venue has not answered.",
    };

    public static void Configure(OpenApiOptions options)
    {
        // The schema of StatusJson is named Status, and that of ActionReport is named Action.
        options.CreateSchemaReferenceId = info => info.Type.Assembly == typeof(ApiDescription).Assembly && !info.Type.IsArray
            ? info.Type.Name.Replace("Json", "", StringComparison.Ordinal).Replace("Report", "", StringComparison.Ordinal)
            : null;
        options.AddDocumentTransformer(DescribeApi).AddOperationTransformer(DescribeAccess).AddSchemaTransformer(DescribeValue);
    }

    extension(IEndpointConventionBuilder route)
    {
        /// <summary>Puts the route in the document. ASP.NET Core leaves out any route without a method in its metadata.</summary>
        public IEndpointConventionBuilder Describe(string tag, string summary) =>
            route.WithTags(tag).WithSummary(summary).WithMetadata(typeof(RequestDelegate).GetMethod("Invoke")!);

        // The description in ProducesResponseTypeMetadata does not reach the document, so a transformer sets it.
        public IEndpointConventionBuilder Answers(int status, string meaning, Type? body = null, string type = Json) => route
            .WithMetadata(new ProducesResponseTypeMetadata(status, body ?? typeof(void), body is null ? [] : [type]))
            .Transform((operation, _) => operation.Responses![$"{status}"].Description = meaning);

        public IEndpointConventionBuilder Refuses(params int[] statuses) =>
            statuses.Aggregate(route, (same, status) => same.Answers(status, Refusals[status], typeof(ErrorJson)));

        public IEndpointConventionBuilder Takes(Field[] fields, ParameterLocation place = ParameterLocation.Query) =>
            route.Transform((operation, _) => operation.Parameters = [.. fields.Select(field => new OpenApiParameter
            {
                Name = field.Name,
                In = place,
                Description = field.Help,
                Required = field.IsRequired,
                Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            })]);

        /// <summary>Describes the request's body. <c>Accepts</c> would also make routing refuse other content types.</summary>
        public IEndpointConventionBuilder Reads(Func<OpenApiOperationTransformerContext, Task<OpenApiSchema>> body) =>
            route.Refuses(400, 413).AddOpenApiOperationTransformer(async (operation, context, _) =>
                operation.RequestBody = new OpenApiRequestBody { Required = true, Content = Content(await body(context)) });

        /// <summary>Describes an answer whose body is one of the named schemas.</summary>
        public IEndpointConventionBuilder AnswersAnyOf(int status, string meaning, params string[] schemas) =>
            route.Transform((operation, document) => operation.Responses![$"{status}"] = Response(
                meaning, new OpenApiSchema { AnyOf = [.. schemas.Select(name => new OpenApiSchemaReference(name, document))] }));

        private IEndpointConventionBuilder Transform(Action<OpenApiOperation, OpenApiDocument?> change) =>
            route.AddOpenApiOperationTransformer((operation, context, _) =>
            {
                change(operation, context.Document);
                return Task.CompletedTask;
            });
    }

    private static Task DescribeApi(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken stop)
    {
        document.Info = new OpenApiInfo
        {
            Title = "Exchange",
            Version = typeof(ApiDescription).Assembly.GetName().Version!.ToString(3),
            Description = "Every node serves all of it. Admin times are venue time with its offset. "
                + "Market data has UTC, and prices as exact decimal strings.",
        };
        document.AddComponent<IOpenApiSecurityScheme>(SecurityScheme, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "A token whose role is the one that the route names, or operator.",
        });
        return Task.CompletedTask;
    }

    private static Task DescribeAccess(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken stop)
    {
        operation.OperationId ??= string.Join('_', context.Description.RelativePath!.Split('/', '-', '.'));
        operation.Security = [];
        if (RequiredRole.Of(context.Description.ActionDescriptor.EndpointMetadata) is { } role)
        {
            var error = new OpenApiSchemaReference("Error", context.Document);
            operation.Security.Add(new() { [new(SecurityScheme, context.Document)] = [JsonText.Word(role)] });
            operation.Responses!["401"] = Response("No known token.", error);
            operation.Responses["403"] = Response("The token has the wrong role.", error);
        }
        return Task.CompletedTask;
    }

    // ASP.NET Core ignores AllowedValues and DataType, and calls a decimal a double.
    private static Task DescribeValue(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken stop)
    {
        object[] attributes = context.JsonPropertyInfo?.AssociatedParameter?.AttributeProvider?.GetCustomAttributes(false) ?? [];
        if (attributes.OfType<AllowedValuesAttribute>().FirstOrDefault() is { } allowed)
            (schema.Items as OpenApiSchema ?? schema).Enum = [.. allowed.Values.Select(word => (JsonNode)$"{word}")];
        schema.Default = null;
        schema.Format = attributes.Any(each => each is DataTypeAttribute { DataType: DataType.DateTime }) ? "date-time"
            : schema.Format switch { "double" => null, "int32" or "uint32" => "int64", var format => format };
        return Task.CompletedTask;
    }

    private static OpenApiResponse Response(string meaning, IOpenApiSchema body) =>
        new() { Description = meaning, Content = Content(body) };

    private static Dictionary<string, OpenApiMediaType> Content(IOpenApiSchema body) => new() { [Json] = new() { Schema = body } };
}
