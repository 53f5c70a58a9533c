namespace Exchange.Contracts.Atp;

/// <summary>Types up to <see cref="Logout"/> are session messages. The others are business messages, and each takes a sequence number.</summary>
public enum AtpMessageType : byte
{
    Heartbeat = 0,
    Login = 1,
    LoginResponse = 2,
    LogoutRequest = 3,
    Logout = 4,
    OrderAdd = 5,
    OrderAddResponse = 6,
    OrderCancel = 7,
    OrderCancelResponse = 8,
    OrderModify = 9,
    OrderModifyResponse = 10,
    Trade = 11,
    TradeBust = 12,
    TradeCapture = 17,
    TradeCaptureResponse = 18,
    OrderAddExtended = 21,
    OrderModifyExtended = 22,
    IcebergRefresh = 23,
    IoiAdd = 27,
    IoiInvite = 28,
    IoiFirmup = 29,
}

/// <summary>What came of a Login.</summary>
public enum AtpLoginResult : byte
{
    Accepted = 0,
    AlreadyLoggedIn = 1,
    SequenceError = 2,
    UnsupportedVersion = 3,
    WrongPassword = 4,
    UnknownNetwork = 5,
}

/// <summary>Why the venue ends a connection.</summary>
public enum AtpLogoutReason : byte
{
    Requested = 0,
    MarketOperations = 1,
    Disconnect = 2,
    EndOfDay = 3,
    Inactivity = 4,
    ProtocolError = 5,
    SequenceError = 6,
}

/// <summary>The order types of the rulebook. The protocol has others, which this venue rejects.</summary>
public enum AtpOrderType : byte
{
    Limit = 1,

    /// <summary>Auction on Demand, at a limit.</summary>
    AuctionLimit = 2,

    /// <summary>Auction on Demand, pegged to the midpoint within a limit.</summary>
    AuctionMidpoint = 3,

    MarketAtClose = 6,
    PostOnlyCancelReplace = 8,
    PostOnly = 9,
}

/// <summary>How long an order lasts. ATP has no good-till-date.</summary>
public enum AtpTimeInForce : byte
{
    Day = 1,
    FillOrKill = 2,
    ImmediateOrCancel = 3,
    GoodForAuction = 9,
}

/// <summary>In whose name the member trades.</summary>
public enum AtpCapacity : byte
{
    /// <summary>In a modify only.</summary>
    Unchanged = 0,

    Agency = 1,
    Principal = 2,
    MatchedPrincipal = 3,
}

/// <summary>The MiFID flags of an order. In a modify or cancel, none leaves the order's as they are.</summary>
[Flags]
public enum AtpMarks : byte
{
    None = 0,
    LiquidityProvision = 1,
    Algorithmic = 2,
    DirectAccess = 4,
}

/// <summary>The part that a short code plays in an order.</summary>
public enum AtpRole : byte
{
    None = 0,
    Client = 1,
    ExecutionDecision = 2,
    InvestmentDecision = 3,
}

/// <summary>What a short code stands for.</summary>
public enum AtpQualifier : byte
{
    None = 0,
    Algorithm = 1,
    Firm = 2,
    Person = 3,
}

/// <summary>How an order came to trade.</summary>
public enum AtpLiquidity : byte
{
    Added = 1,
    Removed = 2,
    RemovedHidden = 3,
    MarketAtClose = 4,
    AuctionOnDemand = 6,
}

/// <summary>The kind of a cross, and whether it goes to clearing.</summary>
public enum AtpCaptureType : byte
{
    LargeInScale = 1,
    LargeInScaleUncleared = 2,
    Vwap = 3,
    VwapUncleared = 4,
    Twap = 5,
    TwapUncleared = 6,
}
