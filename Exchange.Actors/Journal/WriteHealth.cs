using System.Diagnostics;

namespace Exchange.Actors.Journal;

/// <summary>Whether a node's writes are failing, as on a full disk, where the database still answers questions. Any thread may use it.</summary>
internal sealed class WriteHealth
{
    // An actor that cannot write tries again several times a second, so an older failure is over.
    private static readonly TimeSpan Lasts = TimeSpan.FromSeconds(5);

    private long _failedAt;

    public bool IsFailing => Volatile.Read(ref _failedAt) is not 0 and var at && Stopwatch.GetElapsedTime(at) < Lasts;

    public void Failed() => Volatile.Write(ref _failedAt, Stopwatch.GetTimestamp());

    public void Succeeded() => Volatile.Write(ref _failedAt, 0);
}
