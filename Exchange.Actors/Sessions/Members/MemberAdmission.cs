using Exchange.Actors.Durability;
using Exchange.Actors.Intake;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

/// <summary>Admits and changes members and sessions, by the venue files or by an operator. Neither undoes what the other has changed.</summary>
internal sealed class MemberAdmission(Batch batch, MemberRegister register)
{
    public MemberFileReview Review => new(register.AllMembers, register.AllSessions);

    private MemberId NextMemberId => new((ushort)(register.AllMembers.Count + 1));

    private SessionId NextSessionId => new((ushort)(register.AllSessions.Count + 1));

    public void TakeIn(FileMembers files) => register.Change(() => Record(files));

    public void Rename(SymbolsChanged change)
    {
        foreach (var renamed in register.AllMembers.Values.Select(member => ProviderList.Renamed(member, change)).Except(register.AllMembers.Values).ToArray())
            register.Record(renamed);
    }

    public string? Put(PutMember put)
    {
        var (before, after) = put;
        var old = register.AllMembers.GetValueOrDefault(after.Code);
        if (old is { IsRetired: true })
            return Retired(after.Code);
        if (before is null && old is not null)
            return old.Filed == after ? null : $"There is a member {after.Code} already.";
        if ((before is not null && old is null ? $"There is no member {after.Code}." : Review.Fault([after], [])) is { } refusal)
            return refusal;

        register.Change(() => register.Record(
            old is null ? new MemberRecorded(NextMemberId, after, after, IsUnfiled: true) : old with { Current = ThreeWay.Merge(old.Current, before!, after) }));
        if (before?.PreventSelfTrades != after.PreventSelfTrades)
            batch.Pass(ActorId.SelfTradeSupervisor, new SelfTradePolicy(after.Code, after.PreventSelfTrades));
        return null;
    }

    public string? Put(SetProvider set)
    {
        if (register.AllMembers.GetValueOrDefault(set.Member)?.Current is not { } member)
            return $"There is no member {set.Member}.";
        string[] old = member.ProviderIn?.Split(' ') ?? [];
        if (!set.IsProvider && !old.Contains(set.Symbol))
            batch.Note($"{set.Member} was not a provider in {set.Symbol}.");
        string symbols = string.Join(' ', set.IsProvider ? old.Union([set.Symbol]) : old.Except([set.Symbol]));
        string? refusal = symbols.Length > Member.MaxProviderInLength
            ? $"A member's list of symbols has at most {Member.MaxProviderInLength} characters."
            : Put(new PutMember(member, member with { ProviderIn = symbols.Length == 0 ? null : symbols }));
        if (refusal is null)
            register.Announce(member, "Liquidity provider", $"is {(set.IsProvider ? "" : "not ")}a liquidity provider in {set.Symbol}");
        return refusal;
    }

    public string? Put(PutSession put)
    {
        var (before, after) = put;
        var old = register.AllSessions.GetValueOrDefault(after.Name);
        if (before is null && old is not null)
            return !old.IsRetired && old.Filed == after ? null : $"The name {after.Name} has been given to a session already.";
        string? refusal = before is not null && old is not { IsRetired: false } ? $"There is no session {after.Name}."
            : !register.AllMembers.TryGetValue(after.Member, out var member) ? $"There is no member {after.Member}."
            : member.IsRetired ? Retired(after.Member)
            : Review.Fault([], [after]);
        if (refusal is not null)
            return refusal;

        register.Change(() => register.Record(
            old is null ? new SessionRecorded(NextSessionId, after, after, IsUnfiled: true) : old with { Current = ThreeWay.Merge(old.Current, before!, after) }));
        return null;
    }

    private void Record(FileMembers files)
    {
        SelfTradePolicy[] policies =
        [
            .. files.Members.Where(filed => register.AllMembers.GetValueOrDefault(filed.Code)?.Filed.PreventSelfTrades != filed.PreventSelfTrades)
                .Select(filed => new SelfTradePolicy(filed.Code, filed.PreventSelfTrades)),
        ];
        if (policies.Length > 0)
            batch.Pass(ActorId.SelfTradeSupervisor, new FileSelfTradeSettings(policies));

        foreach (var filed in files.Members)
        {
            var old = register.AllMembers.GetValueOrDefault(filed.Code);
            if (old is null)
                register.Record(new MemberRecorded(NextMemberId, filed, filed));
            else if (old.Filed != filed || old.IsRetired || old.IsUnfiled)
                register.Record(Merge(old, filed));
        }

        foreach (var filed in files.Sessions)
        {
            var old = register.AllSessions.GetValueOrDefault(filed.Name);
            if (old is null)
                register.Record(new SessionRecorded(NextSessionId, filed, filed));
            else if (old.Filed != filed || old.IsRetired || old.IsUnfiled)
                register.Record(new SessionRecorded(old.Id, ThreeWay.Merge(old.Current, old.Filed, filed), filed));
        }

        var gone = register.Admitted.Where(session => !session.IsUnfiled).ExceptBy(files.Sessions.Select(filed => filed.Name), session => session.Current.Name);
        foreach (var session in gone.ToArray())
            register.Record(session with { IsRetired = true });

        var resigned = register.Members.Where(member => !member.IsUnfiled).ExceptBy(files.Members.Select(filed => filed.Code), member => member.Current.Code).ToArray();
        foreach (var member in resigned)
            register.Record(member with { IsRetired = true });

        // The sessions that an operator admitted go with their member.
        foreach (var session in register.Admitted.Where(session => register.AllMembers[session.Current.Member].IsRetired).ToArray())
            register.Record(session with { IsRetired = true });
    }

    private static MemberRecorded Merge(MemberRecorded old, Member filed)
    {
        var (providerIn, filedNow) = ProviderList.Merge(old, filed);
        return new MemberRecorded(old.Id, ThreeWay.Merge(old.Current, old.Filed, filed) with { ProviderIn = providerIn }, filed, FiledSymbolsNow: filedNow);
    }

    private static string Retired(string member) => $"Member {member} has been retired; put it back in members.csv to admit it again.";
}
