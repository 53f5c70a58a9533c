using MessagePack;

namespace Exchange.Actors.Supervisors;

/// <summary>An operator's own words for the notice of an action. They wait for the supervisor's draft.</summary>
[Stored(214), MessagePackObject]
internal sealed record WordsGiven([property: Key(0)] long Action, [property: Key(1)] string Text);

/// <param name="IsPublished">False if the action finished without a notice.</param>
[Stored(215), MessagePackObject]
internal sealed record WordsSettled([property: Key(0)] long Action, [property: Key(1)] bool IsPublished);

// Member and trading notices. The supervisor that makes a change drafts its notice, so one that was refused or changed nothing has none.
internal sealed partial class OperationsMachine
{
    private readonly NoticeBoard _board = new();
    private readonly Dictionary<long, WordsGiven> _words = [];

    private void Publish(PublicNotice notice) => Emit(new NoticePublished(_board.Last + 1, Now, notice));

    private void Publish(NoticeDrafted draft)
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

    private void ApplyToNotices(object @event)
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
                if (!settled.IsPublished)
                    _byNumber[settled.Action].Note("No notice was published, since nothing changed that a notice tells of.");
                break;
        }
    }
}
