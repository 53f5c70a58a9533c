using System.Data.Common;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Exchange.Actors.Journal;

/// <summary>SQLite's write-ahead log under a running node: synced on demand, and copied into the database beside the writers and not by them.</summary>
internal sealed class SqliteLog : IDisposable
{
    private const int CheckpointEveryTurns = 400;

    // While one connection is open, SQLite keeps the same file.
    private readonly DbConnection _connection;
    private readonly SafeFileHandle _file;
    private readonly SemaphoreSlim _turn;
    private readonly SemaphoreSlim _checkpointDue = new(0);
    private readonly Thread _checkpoints;
    private volatile bool _isClosed;
    private long _turns;

    /// <param name="turn">Whoever holds it is the only one that writes.</param>
    public SqliteLog(DbConnection connection, SemaphoreSlim turn)
    {
        (_connection, _turn) = (connection, turn);
        Checkpoint();
        _file = File.OpenHandle($"{connection.DataSource}-wal", FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete);
        _checkpoints = new Thread(RunCheckpoints) { IsBackground = true, Name = "journal checkpoints" };
        _checkpoints.Start();
    }

    /// <summary>The file's times are left out where that is possible, since they would cost a second write.</summary>
    public void Sync()
    {
        if (!OperatingSystem.IsLinux())
            RandomAccess.FlushToDisk(_file);
        else if (SyncData((int)_file.DangerousGetHandle()) != 0)
            throw new IOException(Marshal.GetLastPInvokeErrorMessage());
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

    [DllImport("libc", EntryPoint = "fdatasync", SetLastError = true)]
    private static extern int SyncData(int descriptor);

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
        catch (DbException)
        {
            // The log still has it all. If the disk is full or failing, the writers find that out and say so.
        }
    }
}
