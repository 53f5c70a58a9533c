using System.Diagnostics;
using System.Threading.Channels;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;

namespace Exchange.Actors.Hosting;

/// <summary>
/// A node's copy of the notices, which stands between the public and the operations desk. Every reader sees all that was published
/// before it came, and however many there are, the desk has one question at a time, about what is new.
/// </summary>
internal sealed class NoticeCopy(VenueClient venue)
{
    private static readonly TimeSpan BetweenQuestions = TimeSpan.FromMilliseconds(10);

    private readonly Channel<bool> _turn = Channel.CreateBounded<bool>(1);
    private readonly NoticeBoard _board = new();
    private long _completeAt;

    /// <summary>Those with a number below this one, newest first.</summary>
    public async Task<NoticePublished[]> BeforeAsync(long number, int most, CancellationToken stop)
    {
        long came = Stopwatch.GetTimestamp();
        await _turn.Writer.WriteAsync(true, stop);
        try
        {
            while (_completeAt <= came)
                await AskAsync(stop);
            return _board.Before(number, most);
        }
        finally
        {
            _turn.Reader.TryRead(out _);
        }
    }

    private async Task AskAsync(CancellationToken stop)
    {
        if (Stopwatch.GetElapsedTime(_completeAt) < BetweenQuestions)
            await Task.Delay(BetweenQuestions, stop);
        long asked = Stopwatch.GetTimestamp();
        var news = (await venue.AskAsync<NoticesAfter>(ActorId.Operations, new GetNoticesAfter(_board.Last), stop)).Notices;
        Array.ForEach(news, _board.Add);
        if (news.Length < NoticeBoard.PerAnswer)
            _completeAt = asked;
    }
}
