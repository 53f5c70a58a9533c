namespace Exchange.Actors.Supervisors;

/// <summary>Answered by <see cref="NoticesAfter"/>.</summary>
internal sealed record GetNoticesAfter(long Number);

/// <param name="Notices">Oldest first, and at most <see cref="NoticeBoard.PerAnswer"/>.</param>
internal sealed record NoticesAfter(NoticePublished[] Notices);

/// <summary>The latest notices. The journal has them all.</summary>
internal sealed class NoticeBoard
{
    public const int Kept = 10_000;
    public const int PerAnswer = 100;

    private readonly Queue<NoticePublished> _notices = new();

    public long Last { get; private set; }

    public IEnumerable<NoticePublished> All => _notices;

    public void Add(NoticePublished notice)
    {
        if (_notices.Count == Kept)
            _notices.Dequeue();
        _notices.Enqueue(notice);
        Last = notice.Number;
    }

    public NoticePublished[] After(long number) => number >= Last ? [] : [.. _notices.SkipWhile(notice => notice.Number <= number).Take(PerAnswer)];

    /// <summary>Newest first.</summary>
    public NoticePublished[] Before(long number, int most) => [.. _notices.TakeWhile(notice => notice.Number < number).TakeLast(most).Reverse()];
}
