namespace Exchange.Node.BackOffice.Audit;

/// <summary>Checks the messages that a session journaled in one protocol against what its member was owed.</summary>
internal interface IProtocolAudit
{
    /// <summary>Null for a protocol that the audit does not read.</summary>
    static IProtocolAudit? For(SessionProtocol protocol, Place place) => protocol switch
    {
        SessionProtocol.Fix or SessionProtocol.DropCopy => new FixAudit(place),
        SessionProtocol.Atp => new AtpAudit(place),
        _ => null,
    };

    void Owe(Notice notice);

    /// <summary>Takes each new order, and every record of the session that is not about orders.</summary>
    void Read(object record);

    /// <summary>Makes a finding of each report that is owed and has not been sent.</summary>
    void Settle();
}
