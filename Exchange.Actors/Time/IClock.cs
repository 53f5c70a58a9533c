namespace Exchange.Actors.Time;

internal interface IClock
{
    Timestamp Now { get; }

    /// <summary>Calls back once, at about that time. It may be early or late, so whoever is woken reads the clock.</summary>
    IDisposable WakeAt(Timestamp time, Action wake);
}
