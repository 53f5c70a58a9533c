namespace Exchange.Contracts;

/// <summary>The venue cannot do what it was asked, for a cause that an operator can act on.</summary>
internal sealed class VenueException(string cause) : Exception(cause);
