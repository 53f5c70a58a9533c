namespace Exchange.Actors.Matching;

/// <summary>
/// Structs in one array, reused through a free list and known by their slot. Slot 0 is never handed out, so 0 means none.
/// A reference into the pool is good only until the next <see cref="Rent"/>.
/// </summary>
internal sealed class Pool<T> where T : struct
{
    private T[] _items = new T[4];
    private int[] _free = new int[4];
    private int _freeCount;
    private int _used = 1;

    public ref T this[int slot] => ref _items[slot];

    /// <summary>Gives a free slot. It is not cleared.</summary>
    public int Rent() => _freeCount > 0 ? _free[--_freeCount] : RentNew();

    public void Return(int slot) => _free[_freeCount++] = slot;

    private int RentNew()
    {
        if (_used == _items.Length)
        {
            Array.Resize(ref _items, _used * 2);
            Array.Resize(ref _free, _used * 2);
        }
        return _used++;
    }
}
