namespace Exchange.Node.Server.Admin;

/// <summary>
/// A class that declares verbs and handles them. The declarations are static, so the command line reads them without a
/// node. A node creates the class for each request, and fills its constructor from the node's services.
/// </summary>
internal abstract class VerbGroup<TSelf>
{
    protected static ActionVerb Action(string name, string help, Field[] fields, Func<Request, object?> read) =>
        Action(name, help, fields, (_, request) => read(request));

    protected static ActionVerb Action(string name, string help, Field[] fields, Func<TSelf, Request, object?> read) =>
        Action(name, help, fields, (verbs, request) => Task.FromResult(read(verbs, request)));

    protected static ActionVerb Action(
        string name, string help, Field[] fields, Func<TSelf, Request, Task<object?>> read) =>
        new(name, help, fields, typeof(TSelf), (verbs, request) => read((TSelf)verbs, request));

    protected static ListingVerb Listing<TBody>(
        string name, string help, Field[] fields, Func<TSelf, Request, Task<TBody>> answer) where TBody : notnull =>
        new(name, help, fields, typeof(TSelf), typeof(TBody), async (verbs, request) => await answer((TSelf)verbs, request));
}
