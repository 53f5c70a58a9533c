using System.Runtime.CompilerServices;

namespace Exchange.Actors.Matching;

/// <summary>The ends of a linked queue of pooled orders.</summary>
internal struct QueueEnds
{
    public int First;
    public int Last;
}

/// <summary>The orders at one price: all of them by the time of their lit part, and the icebergs again by their original time.</summary>
internal struct Level
{
    public QueueEnds Lit;
    public QueueEnds Hidden;
}

/// <summary>64 neighbouring prices of one side, with a bit for each that has orders.</summary>
internal struct LevelPage
{
    public const int Bits = 6;
    public const int Size = 1 << Bits;

    /// <summary>The key of any of the page's prices, without its last six bits.</summary>
    public long Number;
    public ulong Used;
    public Row Levels;

    [InlineArray(Size)]
    public struct Row
    {
        private Level _first;
    }
}

internal static class LevelPages
{
    /// <summary>A level is known by its page's slot and its place in the page, and 0 means none.</summary>
    public static ref Level At(this Pool<LevelPage> pages, int level) => ref pages[level >> LevelPage.Bits].Levels[level & (LevelPage.Size - 1)];
}
