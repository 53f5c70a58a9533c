using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Exchange.Actors.Sessions.Fix;
using Exchange.Node.TestVenue.Client;
using QuickFix;
using QuickFix.Fields;
using QuickFix.Logger;
using QuickFix.Store;

namespace Exchange.Benchmarks.Orders;

/// <summary>The baseline: a stock QuickFIX/n acceptor that answers each request with one Execution Report, with no book and no disk.</summary>
internal sealed class EchoAcceptor : IApplication, IDisposable
{
    private static readonly int[] Echoed = [Tags.ClOrdID, Tags.OrigClOrdID, Tags.Symbol, Tags.Side, Tags.OrderQty, Tags.Price, Tags.TransactTime];

    private readonly ThreadedSocketAcceptor _acceptor;
    private long _reports;

    public EchoAcceptor()
    {
        Login = new FixLogin("127.0.0.1", FreePort(), "ECHO", "A-FIX", "unchecked");
        var settings = new SessionSettings(new StringReader($"""
            [DEFAULT]
            ConnectionType=acceptor
            [SESSION]
            BeginString={FixDictionary.BeginString}
            SenderCompID={Login.Venue}
            TargetCompID={Login.Session}
            SocketAcceptHost={Login.Host}
            SocketAcceptPort={Login.Port}
            NonStopSession=Y
            UseDataDictionary=Y
            DataDictionary={Path.Combine(AppContext.BaseDirectory, "FIX42-exchange.xml")}
            """));
        _acceptor = new ThreadedSocketAcceptor(this, new MemoryStoreFactory(), settings, new NullLogFactory(), FixDictionary.Messages);
        _acceptor.Start();
    }

    public FixLogin Login { get; }

    public void FromApp(Message message, SessionID sessionID)
    {
        string status = message.Header.GetString(Tags.MsgType) switch { "D" => "0", "G" => "5", _ => "4" };
        string id = (++_reports).ToString(CultureInfo.InvariantCulture);
        var report = new Message();
        report.Header.SetField(new MsgType("8"));
        foreach (int tag in Echoed)
        {
            if (message.IsSetField(tag))
                report.SetField(new StringField(tag, message.GetString(tag)));
        }
        ReadOnlySpan<(int Tag, string Value)> fields =
        [
            (Tags.OrderID, id), (Tags.ExecID, id), (Tags.ExecTransType, "0"), (Tags.ExecType, status), (Tags.OrdStatus, status),
            (Tags.LeavesQty, "0"), (Tags.CumQty, "0"), (Tags.AvgPx, "0"),
        ];
        foreach (var (tag, value) in fields)
            report.SetField(new StringField(tag, value));
        Session.SendToTarget(report, sessionID);
    }

    public void FromAdmin(Message message, SessionID sessionID) { }

    public void ToAdmin(Message message, SessionID sessionID) { }

    public void ToApp(Message message, SessionID sessionID) { }

    public void OnCreate(SessionID sessionID) { }

    public void OnLogon(SessionID sessionID) { }

    public void OnLogout(SessionID sessionID) { }

    public void Dispose() => _acceptor.Dispose();

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}
