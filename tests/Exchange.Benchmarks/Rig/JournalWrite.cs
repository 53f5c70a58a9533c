using System.Diagnostics;
using Akka.Actor;
using Akka.Persistence;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;

namespace Exchange.Benchmarks.Rig;

/// <summary>The unit of latency: a bare persistent actor writes one small row at a time, with the journal's settings as shipped.</summary>
internal sealed class JournalWrite : IDisposable
{
    private const int Rows = 3_000;

    private readonly TempFolder _folder = new();
    private readonly Database _database;
    private readonly ActorSystem _system;
    private readonly IActorRef _writer;

    public JournalWrite()
    {
        _database = Database.OpenSqlite(_folder.Path);
        _system = ActorSystem.Create("baseline", SystemSetup.For(_database, "akka { actor.provider = local, loglevel = OFF }"));
        _writer = _system.ActorOf(Props.Create(() => new Writer()));
        _writer.Ask(1).GetAwaiter().GetResult();
        _database.DropUnusedIndexes();
    }

    public async Task<double> MedianMillisecondsAsync() => (await _writer.Ask<double[]>(Rows)).Median();

    public void Dispose()
    {
        _system.Terminate().GetAwaiter().GetResult();
        _database.Dispose();
        _folder.Dispose();
    }

    private sealed class Writer : UntypedPersistentActor
    {
        public override string PersistenceId => "baseline";

        protected override void OnCommand(object message) => Write(Sender, (int)message, []);

        protected override void OnRecover(object message)
        {
        }

        private void Write(IActorRef asker, int rows, List<double> times)
        {
            long start = Stopwatch.GetTimestamp();
            PersistAsync(new byte[64], _ =>
            {
                times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
                if (times.Count < rows)
                    Write(asker, rows, times);
                else
                    asker.Tell(times.ToArray());
            });
        }
    }
}
