using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using MessagePack;

namespace Exchange.Actors.Supervisors;

/// <summary>Answered by <see cref="SelfTradesPrevented"/>.</summary>
internal sealed record GetSelfTradesPrevented;

internal sealed record SelfTradesPrevented(SelfTradeTally[] Tallies);

[Stored(60), MessagePackObject]
internal sealed record SelfTradeSettingRecorded([property: Key(0)] string Member, [property: Key(1)] bool Current, [property: Key(2)] bool Filed);

/// <summary>How often a member has been kept from trading with itself, and the latest time.</summary>
[Stored(61), MessagePackObject]
internal sealed record SelfTradeTally([property: Key(0)] long Count, [property: Key(1)] SelfTradePrevented Latest);

/// <summary>
/// Self-trade prevention (§2.4) has to be decided inside the match, so books enforce it. This supervisor owns each member's setting,
/// gets it to the sessions that stamp it on orders, and records what was prevented.
/// </summary>
internal sealed class SelfTradeMachine(Batch batch) : StateMachine(batch)
{
    private readonly Dictionary<string, SelfTradeSettingRecorded> _settings = [];
    private readonly Dictionary<MemberId, SelfTradeTally> _tallies = [];

    public override void OnMessage(ActorId from, object message)
    {
        if (message is FileSelfTradeSettings files)
        {
            foreach (var policy in files.Settings.Where(policy => _settings.GetValueOrDefault(policy.Member)?.Filed != policy.Prevent))
            {
                Emit(new SelfTradeSettingRecorded(policy.Member, policy.Prevent, policy.Prevent));
                Batch.Pass(ActorId.SessionSupervisor, policy);
            }

            return;
        }

        if (message is SelfTradePolicy changed)
        {
            Emit(new SelfTradeSettingRecorded(changed.Member, changed.Prevent, _settings.GetValueOrDefault(changed.Member)?.Filed ?? changed.Prevent));
            Batch.Pass(ActorId.SessionSupervisor, changed);
            return;
        }

        var prevented = (SelfTradePrevented)message;
        Emit(new SelfTradeTally((_tallies.GetValueOrDefault(prevented.Member)?.Count ?? 0) + 1, prevented));
    }

    public override bool OnRequest(object request)
    {
        switch (request)
        {
            case GetSelfTradesPrevented:
                Reply(new SelfTradesPrevented([.. _tallies.Values]));
                return true;
            default:
                return false;
        }
    }

    public override void Apply(object @event)
    {
        switch (@event)
        {
            case SelfTradeSettingRecorded setting:
                _settings[setting.Member] = setting;
                break;
            case SelfTradeTally tally:
                _tallies[tally.Latest.Member] = tally;
                break;
        }
    }

    public override IEnumerable<object> Snapshot() => [.. _settings.Values, .. _tallies.Values];
}
