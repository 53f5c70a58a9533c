using System.Data.Common;
using Microsoft.Data.Sqlite;
using Microsoft.Win32.SafeHandles;

namespace Exchange.Actors.Journal;

/// <summary>SQLite's write-ahead log under a running node: synced on demand, and copied into the database beside the writers and not by them.</summary>
internal sealed class SqliteLog : IDisposable
{
    private const int CheckpointEveryTurns = 400;

    // One connection stays open, so that SQLite does not delete the write-ahead log.
    private readonly DbConnection _connection;
    private readonly SafeFileHandle _file;
    private readonly SemaphoreSlim _turn;
    private readonly SemaphoreSlim _checkpointDue = new(0);
    private readonly Thread _checkpoints;
    private readonly Action<string> _fail;
    private volatile string? _checkpointFault;
    private volatile bool _isClosed;
    private long _turns;

    /// <param name="turn">Whoever holds it is the only one that writes.</param>
    /// <param name="fail">Stops the node.</param>
    public SqliteLog(DbConnection connection, SemaphoreSlim turn, Action<string> fail)
    {
        (_connection, _turn, _fail) = (connection, turn, fail);
        Checkpoint();
        _file = File.OpenHandle($"{connection.DataSource}-wal", FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete);
        _checkpoints = new Thread(RunCheckpoints) { IsBackground = true, Name = "journal checkpoints" };
        _checkpoints.Start();
    }

    /// <summary>After a failed checkpoint it fails too, since the disk has shown that it can lose a write.</summary>
    public void Sync()
    {
        DiskSync.Flush(_file);
        if (_checkpointFault is { } fault)
            throw new IOException(fault);
    }

    public void CountTurn()
    {
        if (Interlocked.Increment(ref _turns) % CheckpointEveryTurns == 0 && _checkpointDue.CurrentCount == 0)
            _checkpointDue.Release();
    }

    public void Dispose()
    {
        _isClosed = true;
        _checkpointDue.Release();
        _checkpoints.Join();
        _file.Dispose();
        _connection.Dispose();
    }

    // The log starts again from its beginning only if nothing was added while it was copied. So the writers wait for the last few pages.
    private void RunCheckpoints()
    {
        for (_checkpointDue.Wait(); !_isClosed; _checkpointDue.Wait())
        {
            Checkpoint();
            Checkpoint();
            if (!_turn.Wait(TimeSpan.FromSeconds(1)))
                continue;
            Checkpoint();
            _turn.Release();
        }
    }

    private void Checkpoint()
    {
        try
        {
            using var command = _connection.Command("PRAGMA wal_checkpoint(PASSIVE)");
            command.ExecuteNonQuery();
        }
        catch (SqliteException failure) when (failure.SqliteErrorCode is SQLitePCL.raw.SQLITE_BUSY or SQLitePCL.raw.SQLITE_LOCKED or SQLitePCL.raw.SQLITE_FULL)
        {
            // A failed checkpoint loses nothing: the log keeps its pages for the next one. The writers report a full disk.
        }
        catch (SqliteException failure)
        {
            _checkpointFault = failure.Message;
            _fail($"The journal's log could not be copied into {Database.FileName}: {failure.Message.TrimEnd('.')}. The log still has it all. Check the disk.");
        }
    }
}
