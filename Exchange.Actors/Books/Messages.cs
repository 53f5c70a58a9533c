using Exchange.Actors.Matching;
using MessagePack;

namespace Exchange.Actors.Books;

/// <summary>From the instrument supervisor: all that a book goes by, sent whole whenever any of it changes.</summary>
[Stored(40), MessagePackObject]
internal sealed record BookDefined([property: Key(0)] BookRules Rules, [property: Key(1)] Price? Reference, [property: Key(2)] bool Halted);

/// <summary>To the instrument supervisor. A book's first request also enrols it, so a book that nobody uses costs nothing.</summary>
[Stored(41), MessagePackObject]
internal sealed record IdsWanted([property: Key(0)] DateOnly Day, [property: Key(1)] uint Count);

/// <summary>Ids that are good for one trading day.</summary>
[Stored(42), MessagePackObject]
internal sealed record IdsGranted([property: Key(0)] DateOnly Day, [property: Key(1)] IdBlock Block);

/// <summary>Answered by <see cref="BookView"/>.</summary>
internal sealed record GetBook(int MaxOrdersPerSide);

/// <summary>Each side best price first, then in lit queue order. It shows hidden quantity and members, so it is not for the public.</summary>
internal sealed record BookView(RestingOrder[] Bids, RestingOrder[] Offers);
