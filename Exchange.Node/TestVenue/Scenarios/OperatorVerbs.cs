using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Node.TestVenue.Scenarios;

/// <summary>The steps of a scenario that are operators' actions.</summary>
internal static class OperatorVerbs
{
    public static Func<ScenarioRunner, Task> Read(Words words, Declarations declarations, Func<string, Timestamp> readTime)
    {
        string Symbol() => declarations.Instrument(words.Next("a symbol")).Umtf;
        SetStatus Status(TradingStatus status) => new(Scope.Instrument, Symbol(), status, words.Optional("since") is { } since ? readTime(since) : null);
        SetBar Barred(Bar bar) => new(declarations.Member(words.Next("a member")), IsSession: false, bar);
        Percent? PerCent(string key) => words.Optional<Percent>(key, Percent.TryParse, "a percentage");

        var action = words.Verb switch
        {
            "halt" => Fixed(Status(TradingStatus.Halted)),
            "suspend" => Fixed(Status(TradingStatus.Suspended)),
            "resume" => Fixed(new SetStatus(Scope.Instrument, Symbol(), TradingStatus.Active)),
            "kill" => Fixed(Barred(Bar.Killed)),
            "suspend-member" => Fixed(Barred(Bar.Suspended)),
            "reinstate" => Fixed(Barred(Bar.None)),
            "reference" => Fixed(new ResetReference(Symbol(), words.Optional<Price>("price", Price.TryParse, "a price") ?? throw new ScriptException("reference needs price="))),
            "provider" => Fixed(new SetProvider(declarations.Member(words.Next("a member")), Symbol(), IsOn(words))),
            "exceptional" => Fixed(new SetExceptional(words.Optional("member") is { } member ? declarations.Member(member) : null, IsOn(words))),
            "scheme" => Fixed(new SetScheme(words.Optional<Euros>("size", Euros.TryParse, "an amount in euros"), PerCent("spread"), PerCent("time"))),
            "delete" => Delete(words.Next("an order's id")),
            "review" => Review(words, declarations),
            _ => throw new ScriptException($"'{words.Verb}' is not a step"),
        };
        return runner => runner.ActAsync(action);
    }

    private static bool IsOn(Words words) => words.Next("on or off") switch
    {
        "on" => true,
        "off" => false,
        var other => throw new ScriptException($"'{other}' is neither on nor off"),
    };

    private static Func<EventTranslator, object> Fixed(object action) => _ => action;

    private static Func<EventTranslator, object> Delete(string order) => names =>
        names.Find(order) is { } id ? new DeleteOrder(id) : new Declined($"There is no order {order}.");

    private static Func<EventTranslator, object> Review(Words words, Declarations declarations)
    {
        string buy = words.Required("buy"), sell = words.Required("sell");
        var step = words.Choice("step", [.. Enum.GetValues<ReviewStep>().Select(each => (each.ToString().ToLowerInvariant(), each))]) ?? ReviewStep.Open;
        string? member = step >= ReviewStep.Request ? declarations.Member(words.Required("by")) : null;
        return names => names.FindTrade(buy, sell) is { Value: > 0 } trade
            ? new ReviewTrade(trade, step, member)
            : new Declined($"There is no trade between {buy} and {sell}.");
    }
}
