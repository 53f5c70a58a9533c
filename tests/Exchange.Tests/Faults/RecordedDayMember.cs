using System.Globalization;
using Exchange.Node.TestVenue.Replay;

namespace Exchange.Tests.Faults;

/// <summary>Sends the recorded day over FIX as a member's engine would, through any number of disconnects, and collects its fills.</summary>
internal sealed class RecordedDayMember(LobsterDay day, Service[] gateways, Findings findings) : FixLine("A-FIX", "test-a", gateways, findings)
{
    private const int MostUnanswered = 500;

    private readonly Dictionary<long, (int Index, FlowCommand Entry)> _orders = [];
    private readonly ReplayTally _tally = new();
    private int _sent;

    public int Answered { get; private set; }

    public ReplayResult Result => _tally.Result(default);

    /// <summary>Sends the first commands. Each answer then lets another go.</summary>
    public void Begin()
    {
        lock (Lock)
            SendMore();
    }

    protected override void OnApplication(FixMessage message)
    {
        static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);
        string type = message[150] ?? "8";
        if (type is "1" or "2")
        {
            long order = day.Commands[(int)Number(message[11])].Id;
            _tally.Fill(Number(message[880]), order, message[851] == "2", VenueSteps.Px(message[31]), Quantity.FromRaw(Number(message[32])));
        }
        if (type is "0" or "5" or "8" || (type == "4" && message[41] is not null))
            Answered++;
        SendMore();
    }

    private void SendMore()
    {
        for (; _sent < day.Commands.Count && _sent < Answered + MostUnanswered; _sent++)
        {
            var command = day.Commands[_sent];
            bool isEntry = command.Action is FlowAction.New or FlowAction.Ioc;
            var (previous, entry) = isEntry ? (_sent, command) : _orders.GetValueOrDefault(command.Id, (-1, command));
            var total = isEntry ? command.Size : command.Action == FlowAction.Reduce ? day.TotalAfter(command) : default;
            string head = $"11={_sent}|55=FLOWp|54={(entry.Side == Side.Buy ? 1 : 2)}|60=20260302-09:00:00", terms = $"38={total}|40=2|44={entry.Price}";
            if (!total.IsZero)
                _orders[command.Id] = (_sent, entry);
            Send(
                isEntry ? "D" : total.IsZero ? "F" : "G",
                isEntry ? $"{head}|{terms}|59={(command.Action == FlowAction.Ioc ? 3 : 0)}" : total.IsZero ? $"{head}|41={previous}" : $"{head}|41={previous}|{terms}");
        }
    }
}
