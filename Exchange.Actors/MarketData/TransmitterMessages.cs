namespace Exchange.Actors.MarketData;

/// <summary>Messages that are on disk.</summary>
internal sealed record Transmit(FeedKind Feed, byte[] Messages);

/// <summary>The feed has recovered, or begun a day.</summary>
/// <param name="Last">Each <see cref="FeedKind"/>'s last number.</param>
internal sealed record StartFrom(uint[] Last);

/// <summary>A round of the snapshot feed is due.</summary>
internal sealed record SendSnapshot;
