namespace Exchange.Actors.Journal;

/// <summary>Where a <see cref="JournalReader"/> gets the stored bytes. A source checks nothing.</summary>
internal interface IRowSource
{
    /// <summary>Each persistence id with its last row, all as of one instant, in the order of their names.</summary>
    IEnumerable<(string Actor, long Last)> Heads();

    /// <summary>One actor's last row, or 0 if it has none.</summary>
    long Head(string actor);

    /// <summary>Those of an actor's rows between two numbers that are there, in order.</summary>
    IEnumerable<(long Number, byte[] Bytes)> Rows(string actor, long first, long last);
}
