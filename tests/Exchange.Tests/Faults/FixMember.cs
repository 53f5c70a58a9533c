using System.Globalization;
using Exchange.Actors.Sessions;

namespace Exchange.Tests.Faults;

/// <summary>A member that trades over FIX. A request's number is its ClOrdID.</summary>
internal sealed class FixMember(string session, string password, Service[] gateways, Findings findings) : FixLine(session, password, gateways, findings), ITradingMember
{
    public Blotter Blotter { get; } = new(session, findings);

    public void Send(Request request)
    {
        string order = $"11={request.Id}|55={request.Symbol}|54={(request.IsBuy ? 1 : 2)}|60=20260302-09:00:00";
        string terms = FormattableString.Invariant(request.Book switch
        {
            Book.Continuous => (FormattableString)$"38={request.Quantity}|40=2|44={request.Price}",
            Book.Aod => $"38={request.Quantity}|40=2|44={request.Price}|27010={(request.IsPeg ? 4 : 3)}",
            _ => $"38={request.Quantity}|40=5",
        });
        var (type, body) = request.Verb switch
        {
            Verb.Enter => ("D", $"{order}|{terms}"),
            Verb.Amend => ("G", $"{order}|41={request.Previous}|{terms}"),
            _ => ("F", $"{order}|41={request.Previous}"),
        };
        Send(type, body);
    }

    public int CancelledOnDisconnect(IReadOnlyList<object> journal) => journal.OfType<MessageSent>().Count(sent => sent.Message.Span.IndexOf("\u000158=disconnect"u8) >= 0);

    protected override void OnApplication(FixMessage message)
    {
        if (message[35] is not ("8" or "9"))
        {
            Findings.Add(Harm.Other, $"{Session} was told {message}");
            return;
        }

        int id = int.Parse(message[11], CultureInfo.InvariantCulture);
        if (message[35] == "9" || message[150] == "8")
        {
            Blotter.Answered(id, message[58].Split(':')[0]);
            return;
        }

        if (message[150] is "0" or "5" || message[41] is not null)
            Blotter.Answered(id);
        if (message[150] is "1" or "2")
            Blotter.Filled(id, message[17]);
        if (message[151] == "0")
            Blotter.Ended(id);
    }
}
