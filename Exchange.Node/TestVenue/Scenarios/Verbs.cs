using System.Globalization;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Time;

namespace Exchange.Node.TestVenue.Scenarios;

/// <summary>Turns each step of one scenario, in order, into something to do in a runner.</summary>
internal sealed class Verbs
{
    private static readonly string[] TimeFormats = ["HH:mm", "HH:mm:ss", "HH:mm:ss.FFFFFF"];

    private readonly Declarations _declared = new();
    private DateTime _now = ScenarioRunner.Start;
    private int _declarations;

    public Func<ScenarioRunner, Task> Read(Words words)
    {
        var action = words.Verb switch
        {
            "instrument" => Declare(_declared.DeclareInstrument, words),
            "member" => Declare(_declared.DeclareMember, words),
            "fx" => Declare(_declared.DeclareRate, words),
            "time" => Time(words),
            "buy" => Order(Side.Buy, words),
            "sell" => Order(Side.Sell, words),
            "amend" => Amend(words),
            "cancel" => Cancel(words),
            "cross" => Cross(words),
            "primary" => Primary(words),
            "show" => Show(words),
            "presence" or "month" => Presence(words),
            "restart" => runner => runner.RestartAsync(),
            _ => OperatorVerbs.Read(words, _declared, text => VenueTime.At(ReadTime(text))),
        };
        words.End();
        return action;
    }

    private Func<ScenarioRunner, Task> Declare(Action<Words> declare, Words words)
    {
        if (++_declarations > Declarations.MaxDeclarations)
            throw new ScriptException($"a scenario has at most {Declarations.MaxDeclarations} instrument, member and fx lines");
        declare(words);
        var venue = _declared.Venue;
        return runner => runner.DeclareAsync(venue);
    }

    private Func<ScenarioRunner, Task> Time(Words words)
    {
        var time = ReadTime(words.Next("a time"));
        if (time < _now)
            throw new ScriptException(FormattableString.Invariant($"time only moves forward, and it is {_now:yyyy-MM-dd'T'HH:mm:ss.FFFFFF} already"));
        _now = time;
        return runner => runner.MoveClockAsync(VenueTime.At(time));
    }

    private Func<ScenarioRunner, Task> Order(Side side, Words words)
    {
        var (quantity, instrument, price, member) = ReadHead(words);
        var book = words.Choice("book", ("continuous", ActorKind.Continuous), ("aod", ActorKind.Aod), ("mac", ActorKind.Mac)) ?? ActorKind.Continuous;
        string? until = words.Optional("until");
        var terms = new OrderTerms(
            side, quantity, price,
            words.Choice("type", ("limit", OrderType.Limit), ("post-only", OrderType.PostOnly), ("pocr", OrderType.Pocr), ("peg", OrderType.Peg)) ?? OrderType.Limit,
            words.Choice("tif", ("day", TimeInForce.Day), ("gtd", TimeInForce.Gtd), ("ioc", TimeInForce.Ioc), ("fok", TimeInForce.Fok), ("gfa", TimeInForce.Gfa)) ?? TimeInForce.Day,
            Words.Offered<Quantity>(words.Optional("display"), Quantity.TryParse),
            Words.Offered<Quantity>(words.Optional("maq"), Quantity.TryParse),
            until?.Contains(':') == true ? VenueTime.At(ReadTime(until)) : null,
            until?.Contains(':') == false ? ReadDate(until) : null);
        var details = OrderDetails.Default.With(ReadDetails(words));
        var ticket = new Ticket(words.Required("id"), new ActorId(book, instrument.Id.Value), new Naming(instrument.Umtf, instrument.Currency), terms, details);
        return runner => runner.EnterAsync(member, ticket);
    }

    private static Func<ScenarioRunner, Task> Amend(Words words)
    {
        string id = words.Next("an order's id");
        var change = new Change(
            IsCancel: false, id, id,
            Words.Offered<Quantity>(words.Optional("qty"), Quantity.TryParse),
            Words.Offered<Price>(words.Optional("price"), Price.TryParse),
            Words.Offered<Quantity>(words.Optional("display"), Quantity.TryParse),
            ReadDetails(words));
        return runner => runner.ChangeAsync(change);
    }

    private static Func<ScenarioRunner, Task> Cancel(Words words)
    {
        string id = words.Next("an order's id");
        return runner => runner.ChangeAsync(new Change(IsCancel: true, id, id));
    }

    private Func<ScenarioRunner, Task> Cross(Words words)
    {
        var (quantity, instrument, price, member) = ReadHead(words);
        var cross = new CrossTerms(
            words.Choice("type", ("lis", TradeKind.LargeInScale), ("vwap", TradeKind.Vwap), ("twap", TradeKind.Twap)) ?? throw new ScriptException("cross needs type="),
            words.Switch("clear") ?? true,
            VenueTime.At(words.Optional("agreed") is { } agreed ? ReadTime(agreed) : _now));
        var ticket = new Ticket(
            words.Required("id"), new ActorId(ActorKind.Capture, instrument.Id.Value), new Naming(instrument.Umtf, instrument.Currency),
            new OrderTerms(Side.Buy, quantity, price), new OrderDetails(Capacity.Agency), cross);
        return runner => runner.EnterAsync(member, ticket);
    }

    private (Quantity, Instrument, Price?, string Member) ReadHead(Words words) => (
        Words.Offered<Quantity>(words.Next("a quantity"), Quantity.TryParse).GetValueOrDefault(),
        _declared.Instrument(words.Next("a symbol")),
        Words.Offered<Price>(words.NextWith('@'), Price.TryParse),
        _declared.Member(words.Required("by")));

    private Func<ScenarioRunner, Task> Primary(Words words)
    {
        Price? Read(string key) => words.Optional<Price>(key, Price.TryParse, "a price");
        Price? Quoted(string key) => words.Required(key) is not "none" and var text
            ? (Price.TryParse(text, out var price) ? price : throw new ScriptException($"{key}={text} is neither a price nor none"))
            : null;
        var update = new PrimaryUpdate(
            _declared.Instrument(words.Next("a symbol")).Id,
            words.Has("bid") || words.Has("ask") ? new Quote(Quoted("bid"), Quoted("ask")) : null,
            Read("auction"),
            words.Choice("closing-auction", ("delayed", ClosingStatus.Delayed), ("extended", ClosingStatus.Extended), ("cancelled", ClosingStatus.Cancelled)),
            Read("indicative"),
            Read("close"));
        return update == new PrimaryUpdate(update.Instrument)
            ? throw new ScriptException("primary needs bid= and ask=, auction=, indicative=, close= or closing-auction=")
            : runner => runner.QuoteAsync(update);
    }

    private Func<ScenarioRunner, Task> Show(Words words)
    {
        var instrument = _declared.Instrument(words.Next("a symbol"));
        return runner => runner.ShowAsync(instrument.Id);
    }

    private Func<ScenarioRunner, Task> Presence(Words words)
    {
        var (member, instrument) = (_declared.Member(words.Next("a member")), _declared.Instrument(words.Next("a symbol")));
        return runner => runner.PresenceAsync(member, instrument, ofMonth: words.Verb == "month");
    }

    private static DetailsChange? ReadDetails(Words words)
    {
        Party? Code(string key) =>
            words.Optional(key, (ReadOnlySpan<char> text, out uint code) => uint.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out code), "a short code") is { } code
                ? new Party(code)
                : null;

        var capacity = words.Choice("capacity", ("agency", Capacity.Agency), ("principal", Capacity.Principal), ("matched-principal", Capacity.MatchedPrincipal));
        var change = new DetailsChange(capacity, null, Code("client"), Code("decider"), Code("executor"));
        return change == new DetailsChange() ? null : change;
    }

    private DateTime ReadTime(string text)
    {
        string[] parts = text.Split('T', 2);
        var day = parts.Length == 2 ? ReadDate(parts[0]) : DateOnly.FromDateTime(_now);
        return TimeOnly.TryParseExact(parts[^1], TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? day.ToDateTime(time)
            : throw new ScriptException($"'{text}' is not a time such as 09:00:00.100 or 2026-03-03T09:00:00");
    }

    private static DateOnly ReadDate(string text) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) && day.Year is >= 2000 and < 2100
            ? day
            : throw new ScriptException($"'{text}' is not a date in this century, such as 2026-03-03");
}
