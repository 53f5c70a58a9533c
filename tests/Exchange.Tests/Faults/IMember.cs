namespace Exchange.Tests.Faults;

/// <summary>A member's connection in any protocol. It stays logged on at one gateway or the other, recovers what it missed, and forgets nothing.</summary>
internal interface IMember : IAsyncDisposable
{
    /// <summary>Its name in sessions.csv.</summary>
    string Session { get; }

    /// <summary>Where it is logged on, if it is.</summary>
    Service Gateway { get; }

    /// <summary>How often it has been logged on and then ceased to be.</summary>
    int Disconnects { get; }

    /// <summary>While this is set it does not log on again.</summary>
    bool StaysAway { get; set; }

    /// <summary>Logs on at this gateway, hanging up at any other.</summary>
    void MoveTo(Service gateway);

    /// <summary>Whether it has been told all that its session has journaled for it.</summary>
    bool HasHeard(IReadOnlyList<object> journal);

    /// <summary>Compares all that it was told with its session's journal, which it reads last because heartbeats go on.</summary>
    void Check(Func<IReadOnlyList<object>> journal);
}

/// <summary>A member that enters orders, and notes what comes of them in its <see cref="Blotter"/>.</summary>
internal interface ITradingMember : IMember
{
    Blotter Blotter { get; }

    /// <summary>Sends a request now, or else when it is next logged on.</summary>
    void Send(Request request);

    /// <summary>How many orders its session has journaled as cancelled on disconnect.</summary>
    int CancelledOnDisconnect(IReadOnlyList<object> journal);
}
