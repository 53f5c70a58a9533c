namespace Exchange.Actors.Journal;

/// <summary>More are waiting to read the journal than a <see cref="ReaderPool"/> allows.</summary>
internal sealed class ReadersBusyException(string cause) : Exception(cause);

/// <summary>
/// Runs reads of the journal a few at a time, on threads outside the pool that actors and sockets use, so that no number of
/// readers can hold an order up. Any thread may use it.
/// </summary>
/// <param name="mostWaiting">Beyond so many, a read is refused.</param>
internal sealed class ReaderPool(int mostWaiting)
{
    public const int Threads = 2;

    /// <summary>A database has two pools, and a read takes one connection.</summary>
    public const int Connections = 2 * Threads;

    public const int MostLookUpsWaiting = 14;

    private const int MostPiecesInTurn = 256;
    private const int BytesInTurn = 256 * 1024;

    private readonly SemaphoreSlim _turns = new(Threads);
    private int _reads;

    /// <exception cref="ReadersBusyException">Too many are waiting already.</exception>
    public async Task<T> RunAsync<T>(Func<T> read, CancellationToken stop)
    {
        try
        {
            if (Interlocked.Increment(ref _reads) - Threads > mostWaiting)
                throw new ReadersBusyException($"{mostWaiting} look-ups are waiting to read the journal already. Try again shortly.");
            await _turns.WaitAsync(stop);
            try
            {
                const TaskCreationOptions OwnThread = TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;
                return await Task.Factory.StartNew(read, stop, OwnThread, TaskScheduler.Default);
            }
            finally
            {
                _turns.Release();
            }
        }
        finally
        {
            Interlocked.Decrement(ref _reads);
        }
    }

    /// <summary>
    /// Reads some pieces in each turn, and holds no turn while it sends them, so a slow receiver delays nobody.
    /// The pieces before a bad row are sent before its fault is thrown.
    /// </summary>
    public async Task CopyAsync(IEnumerable<ReadOnlyMemory<byte>> pieces, Func<ReadOnlyMemory<byte>, Task> send, CancellationToken stop)
    {
        using var cursor = pieces.GetEnumerator();
        var read = new List<ReadOnlyMemory<byte>>();
        bool ReadSome()
        {
            for (long bytes = 0; bytes < BytesInTurn && read.Count < MostPiecesInTurn; bytes += cursor.Current.Length)
            {
                if (!cursor.MoveNext())
                    return false;
                read.Add(cursor.Current);
            }
            return true;
        }

        for (bool hasMore = true; hasMore; read.Clear())
        {
            var turn = RunAsync(ReadSome, stop);
            await ((Task)turn).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            foreach (var piece in read)
                await send(piece);
            hasMore = await turn;
        }
    }
}
