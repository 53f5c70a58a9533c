namespace Exchange.Actors.Sessions;

/// <summary>Counters by a 16-bit id, found without hashing, in pages that are made when first used. One thread writes, and any may read.</summary>
internal sealed class PagedTable<T>
    where T : struct, IEquatable<T>
{
    private const int PageSize = 256;

    private readonly T[]?[] _pages = new T[PageSize][];

    public ref T this[ushort id] => ref (_pages[id / PageSize] ??= new T[PageSize])[id % PageSize];

    public T Read(ushort id) => _pages[id / PageSize] is { } page ? page[id % PageSize] : default;

    public IEnumerable<(ushort Id, T Value)> InUse()
    {
        for (int number = 0; number < _pages.Length; number++)
        {
            for (int slot = 0; _pages[number] is { } page && slot < PageSize; slot++)
            {
                if (!page[slot].Equals(default))
                    yield return ((ushort)(number * PageSize + slot), page[slot]);
            }
        }
    }
}
