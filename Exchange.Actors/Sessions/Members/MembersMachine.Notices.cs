using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

// Who is a member is public. A suspension (R 2.11) and a provider's status (R 10.2) are the member's affair, unless the operator words a notice.
internal sealed partial class MembersMachine
{
    private void AnnounceMembers(MemberRecorded[] before)
    {
        foreach (var left in before.ExceptBy(Members.Select(member => member.Id), member => member.Id))
            Announce(left.Current, "End of membership", "is no longer a member", isOptional: false);
        foreach (var joined in Members.ExceptBy(before.Select(member => member.Id), member => member.Id))
            Announce(joined.Current, "New member", "is admitted as a member", isOptional: false);
    }

    private void Announce(SetBar bar)
    {
        if (bar is { IsSession: false, Bar: not Bar.Killed } && _members.GetValueOrDefault(bar.Name)?.Current is { } member)
            Announce(member, bar.Bar == Bar.None ? "Reinstatement" : "Suspension", bar.Bar == Bar.None ? "may trade" : "is suspended from trading");
    }

    private void Announce(Member member, string heading, string news, bool isOptional = true) =>
        Batch.Announce(new PublicNotice(NoticeType.Member, $"{heading}: {member.Name}", $"{member.Name} (LEI {member.Lei}) {news}."), isOptional);
}
