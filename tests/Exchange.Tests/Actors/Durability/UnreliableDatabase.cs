using System.Data.Common;
using Exchange.Actors.Journal;
using LinqToDB;
using LinqToDB.Interceptors;

namespace Exchange.Tests.Actors.Durability;

/// <summary>A SQLite journal in a folder of its own, which can lose the confirmation of a commit as a broken connection does.</summary>
internal sealed class UnreliableDatabase : Database
{
    private readonly TempFolder _folder = new();
    private readonly Database _real;
    private readonly Breaker _breaker = new();

    public UnreliableDatabase() => _real = OpenSqlite(_folder.Path);

    public override DataOptions Options => _real.Options.UseInterceptor(_breaker);

    public override string PluginSettings => _real.PluginSettings;

    public void FailAfterNextCommit() => _breaker.IsArmed = true;

    public override DbConnection Connect() => _real.Connect();

    public override void Dispose()
    {
        _real.Dispose();
        _folder.Dispose();
    }

    private sealed class Breaker : DataContextInterceptor
    {
        public bool IsArmed;

        public override Task OnClosedAsync(DataContextEventData eventData) =>
            Interlocked.Exchange(ref IsArmed, false) ? throw new IOException("The connection broke.") : Task.CompletedTask;
    }
}
