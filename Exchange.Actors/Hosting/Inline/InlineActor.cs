using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Hosting;

/// <summary>Drives one <see cref="DurableCore"/> for an <see cref="InlineVenue"/>. Its writes never fail, and no message is lost.</summary>
internal sealed class InlineActor : IDriver
{
    private readonly InlineVenue _venue;
    private readonly string _name;
    private readonly DurableCore _core;

    /// <summary>Recovers from the venue's journal.</summary>
    public InlineActor(ActorId id, InlineVenue venue, CoreSettings settings, Func<Batch, StateMachine> create)
    {
        (Id, _venue, _name) = (id, venue, id.ToString());
        _core = new DurableCore(id, this, settings, new Workload(venue.Meters), create);
        if (venue.Rows.SnapshotOf(_name) is var (row, snapshot))
            _core.RestoreSnapshot(row, snapshot);
        foreach (var (number, bytes) in venue.Rows.Rows(_name, _core.LastRow + 1, long.MaxValue))
            _core.RestoreRow(number, bytes);
    }

    public ActorId Id { get; }

    public Timestamp NextDeadline => _core.NextDeadline;

    bool IDriver.HasMessages => false;

    public void Post(object message, object? sender = null) => _venue.Enqueue(this, () => _core.Receive(message, new Recipient(sender)));

    public void Discard() => _core.OnStopped();

    void IDriver.Write(byte[] row)
    {
        _venue.Append(Id, _name, row);
        _venue.Enqueue(this, _core.OnWritten);
    }

    void IDriver.SaveSnapshot(byte[] snapshot) => _venue.Rows.SaveSnapshot(_name, snapshot);

    void IDriver.Route(ActorId to, object message) => _venue.ActorOf(to).Post(message, this);

    public void Tell(Recipient to, object message)
    {
        if (to.Handle is InlineActor actor)
            actor.Post(message, this);
        else
            (to.Handle as Action<object>)?.Invoke(message);
    }

    void IDriver.Release(List<HeldOutput> outputs) => outputs.ForEach(output => Tell(output.To, output.Message));

    void IDriver.Enqueue(Tick tick) => Post(tick);

    void IDriver.ScheduleRetry()
    {
        // No message is lost here, so none is due to be sent again.
    }

    void IDriver.Stop() => throw new InvalidOperationException($"{Id} has no other node to move to.");

    void IMachineLog.Info(string template, params object[] arguments) => _venue.Log.Information(template, arguments);

    void IMachineLog.Warning(string template, params object[] arguments) => _venue.Log.Warning(template, arguments);
}
