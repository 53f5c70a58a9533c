using MessagePack;

namespace Exchange.Actors.Matching;

/// <summary>A run of public ids that one book alone may use.</summary>
[MessagePackObject]
internal readonly record struct IdBlock([property: Key(0)] uint First, [property: Key(1)] uint Count);

/// <summary>The public order and trade ids that a book holds and has not used yet.</summary>
internal sealed class IdLease
{
    private readonly Queue<IdBlock> _later = new();
    private uint _next;
    private uint _left;

    public long Available { get; private set; }

    public IEnumerable<IdBlock> Blocks => _later.Prepend(new IdBlock(_next, _left)).Where(block => block.Count > 0);

    public void Add(IdBlock block)
    {
        if (block.Count > 0)
            _later.Enqueue(block);
        Available += block.Count;
    }

    public void Clear()
    {
        _later.Clear();
        _left = 0;
        Available = 0;
    }

    public uint Take()
    {
        if (_left == 0)
            (_next, _left) = _later.Dequeue();
        _left--;
        Available--;
        return _next++;
    }

    /// <summary>For recovery: ids are used in order, so an event's id is either the next one or was used before.</summary>
    public void MarkUsed(uint id)
    {
        if (Available > 0 && id == (_left > 0 ? _next : _later.Peek().First))
            Take();
    }
}
