using Exchange.Actors.Durability;
using Exchange.Actors.Intake;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

// How members and sessions are admitted and changed, by the venue files or by an operator. Neither undoes what the other has changed.
internal sealed partial class MembersMachine
{
    private MemberFileReview Review => new(_members, _sessions);

    private FileGate<FileMembers> Files => field ??= new(Review.Findings, files => Change(() => TakeIn(files)), taken => Emit(taken));

    private MemberId NextMemberId => new((ushort)(_members.Count + 1));

    private SessionId NextSessionId => new((ushort)(_sessions.Count + 1));

    private static string Retired(string member) => $"Member {member} has been retired; put it back in members.csv to admit it again.";

    private void TakeIn(FileMembers files)
    {
        SelfTradePolicy[] policies =
        [
            .. files.Members.Where(filed => _members.GetValueOrDefault(filed.Code)?.Filed.PreventSelfTrades != filed.PreventSelfTrades)
                .Select(filed => new SelfTradePolicy(filed.Code, filed.PreventSelfTrades)),
        ];
        if (policies.Length > 0)
            Batch.Pass(ActorId.SelfTradeSupervisor, new FileSelfTradeSettings(policies));

        foreach (var filed in files.Members)
        {
            var old = _members.GetValueOrDefault(filed.Code);
            if (old is null)
                Emit(new MemberRecorded(NextMemberId, filed, filed));
            else if (old.Filed != filed || old.IsRetired || old.IsUnfiled)
                Emit(Merge(old, filed));
        }

        foreach (var filed in files.Sessions)
        {
            var old = _sessions.GetValueOrDefault(filed.Name);
            if (old is null)
                Emit(new SessionRecorded(NextSessionId, filed, filed));
            else if (old.Filed != filed || old.IsRetired || old.IsUnfiled)
                Emit(new SessionRecorded(old.Id, ThreeWay.Merge(old.Current, old.Filed, filed), filed));
        }

        var gone = Admitted.Where(session => !session.IsUnfiled).ExceptBy(files.Sessions.Select(filed => filed.Name), session => session.Current.Name);
        foreach (var session in gone.ToArray())
            Emit(session with { IsRetired = true });

        var resigned = Members.Where(member => !member.IsUnfiled).ExceptBy(files.Members.Select(filed => filed.Code), member => member.Current.Code).ToArray();
        foreach (var member in resigned)
            Emit(member with { IsRetired = true });

        // The sessions that an operator admitted go with their member.
        foreach (var session in Admitted.Where(session => _members[session.Current.Member].IsRetired).ToArray())
            Emit(session with { IsRetired = true });
    }

    private static MemberRecorded Merge(MemberRecorded old, Member filed)
    {
        var (providerIn, filedNow) = ProviderList.Merge(old, filed);
        return new MemberRecorded(old.Id, ThreeWay.Merge(old.Current, old.Filed, filed) with { ProviderIn = providerIn }, filed, FiledSymbolsNow: filedNow);
    }

    private void Rename(SymbolsChanged change)
    {
        foreach (var renamed in _members.Values.Select(member => ProviderList.Renamed(member, change)).Except(_members.Values).ToArray())
            Emit(renamed);
    }

    private string? Put(PutMember put)
    {
        var (before, after) = put;
        var old = _members.GetValueOrDefault(after.Code);
        if (old is { IsRetired: true })
            return Retired(after.Code);
        if (before is null && old is not null)
            return old.Filed == after ? null : $"There is a member {after.Code} already.";
        if ((before is not null && old is null ? $"There is no member {after.Code}." : Review.Fault([after], [])) is { } refusal)
            return refusal;

        Change(() => Emit(
            old is null ? new MemberRecorded(NextMemberId, after, after, IsUnfiled: true) : old with { Current = ThreeWay.Merge(old.Current, before!, after) }));
        if (before?.PreventSelfTrades != after.PreventSelfTrades)
            Batch.Pass(ActorId.SelfTradeSupervisor, new SelfTradePolicy(after.Code, after.PreventSelfTrades));
        return null;
    }

    private string? Put(SetProvider set)
    {
        if (_members.GetValueOrDefault(set.Member)?.Current is not { } member)
            return $"There is no member {set.Member}.";
        string[] old = member.ProviderIn?.Split(' ') ?? [];
        if (!set.IsProvider && !old.Contains(set.Symbol))
            Batch.Note($"{set.Member} was not a provider in {set.Symbol}.");
        string symbols = string.Join(' ', set.IsProvider ? old.Union([set.Symbol]) : old.Except([set.Symbol]));
        string? refusal = symbols.Length > Member.MaxProviderInLength
            ? $"A member's list of symbols has at most {Member.MaxProviderInLength} characters."
            : Put(new PutMember(member, member with { ProviderIn = symbols.Length == 0 ? null : symbols }));
        if (refusal is null)
            Announce(member, "Liquidity provider", $"is {(set.IsProvider ? "" : "not ")}a liquidity provider in {set.Symbol}");
        return refusal;
    }

    private string? Put(PutSession put)
    {
        var (before, after) = put;
        var old = _sessions.GetValueOrDefault(after.Name);
        if (before is null && old is not null)
            return !old.IsRetired && old.Filed == after ? null : $"The name {after.Name} has been given to a session already.";
        string? refusal = before is not null && old is not { IsRetired: false } ? $"There is no session {after.Name}."
            : !_members.TryGetValue(after.Member, out var member) ? $"There is no member {after.Member}."
            : member.IsRetired ? Retired(after.Member)
            : Review.Fault([], [after]);
        if (refusal is not null)
            return refusal;

        Change(() => Emit(
            old is null ? new SessionRecorded(NextSessionId, after, after, IsUnfiled: true) : old with { Current = ThreeWay.Merge(old.Current, before!, after) }));
        return null;
    }
}
