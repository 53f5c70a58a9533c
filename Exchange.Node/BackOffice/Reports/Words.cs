using System.Diagnostics.CodeAnalysis;
using Exchange.Actors.Sessions;

namespace Exchange.Node.BackOffice.Reports;

/// <summary>The codes and units that several reports share.</summary>
internal static class Words
{
    [return: NotNullIfNotNull(nameof(value))]
    public static string? Of(Enum? value) => value is null ? null : JsonText.Word(value);

    public static string? Code(this Side? side) => side switch { null => null, Side.Buy => "BUYI", _ => "SELL" };

    public static string? Code(this Capacity? capacity) => capacity switch { null => null, Capacity.Agency => "AOTC", Capacity.Principal => "DEAL", _ => "MTCH" };

    /// <summary>ATP names a request by its sequence number.</summary>
    public static string Name(this Change request) => request.Ref is { } named ? $"{named.Number}" : request.ClientId;

    /// <summary>Regulators and CCPs take pounds, not pence.</summary>
    public static string MajorCurrency(this Instrument instrument) => instrument.Currency == "GBX" ? "GBP" : instrument.Currency;

    public static decimal InMajorUnit(this Instrument instrument, Price price) => price.ToDecimal() / (instrument.Currency == "GBX" ? 100 : 1);
}
