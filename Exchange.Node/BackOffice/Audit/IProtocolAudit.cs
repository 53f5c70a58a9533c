namespace Exchange.Node.BackOffice.Audit;

/// <summary>Holds the messages that a session journaled in one protocol against what its member was owed.</summary>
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

    /// <summary>Is given each new order, and every record of the session that is not about orders.</summary>
    void Read(object record);

    /// <summary>All that is owed should have been sent by now.</summary>
    void Settle();
}
