using Exchange.Actors.Durability;
using MessagePack;

namespace Exchange.Actors.Supervisors;

/// <summary>An operator's own words for the notice of an action. They wait for the supervisor's draft.</summary>
[Stored(214), MessagePackObject]
internal sealed record WordsGiven([property: Key(0)] long Action, [property: Key(1)] string Text);

/// <param name="IsPublished">False if the action finished without a notice.</param>
[Stored(215), MessagePackObject]
internal sealed record WordsSettled([property: Key(0)] long Action, [property: Key(1)] bool IsPublished);

/// <summary>Publishes notices. The supervisor that makes a change drafts its notice, so a refused action has none.</summary>
internal sealed class NoticePublisher(Batch batch) : EventSourced(batch)
{
    private readonly NoticeBoard _board = new();
    private readonly Dictionary<long, WordsGiven> _words = [];

    public NoticesAfter After(long number) => new(_board.After(number));

    /// <summary>Keeps an operator's words until the action's draft comes.</summary>
    public void Keep(long action, string words) => Emit(new WordsGiven(action, words));

    public bool HasWordsFor(long action) => _words.ContainsKey(action);

    public void Publish(PublicNotice notice) => Emit(new NoticePublished(_board.Last + 1, Now, notice));

    public void Publish(NoticeDrafted draft)
    {
        if (draft.Action is { } action && _words.TryGetValue(action, out var words))
        {
            Emit(new WordsSettled(action, IsPublished: true));
            Publish(draft.Notice with { Text = $"{draft.Notice.Text} {words.Text}" });
        }
        else if (!draft.IsOptional)
        {
            Publish(draft.Notice);
        }
    }

    public override IEnumerable<object> Snapshot() => [.. _board.All, .. _words.Values];

    public override void Apply(object @event)
    {
        switch (@event)
        {
            case NoticePublished notice:
                _board.Add(notice);
                break;
            case WordsGiven words:
                _words[words.Action] = words;
                break;
            case WordsSettled settled:
                _words.Remove(settled.Action);
                break;
        }
    }
}
