using System.Security.Cryptography;
using System.Text;

namespace Exchange.Node.TestVenue.Replay;

/// <summary>How the fills of a run compare with the executions that Nasdaq recorded.</summary>
/// <param name="RowsNotReproduced">The execution rows whose IOC did not give exactly one fill, with the recorded order, price and size.</param>
/// <param name="FillsSha256">Over the line "incoming id,resting id,price,size" of each fill, with LOBSTER's prices and a line feed after each.</param>
internal sealed record ReplayScore(int Fills, long Shares, int ExecutionsRecorded, IReadOnlyList<int> RowsNotReproduced, string FillsSha256)
{
    public int ExecutionsReproduced => ExecutionsRecorded - RowsNotReproduced.Count;

    /// <param name="fills">In the order in which they happened.</param>
    public static ReplayScore Of(LobsterDay day, IReadOnlyCollection<FlowFill> fills)
    {
        using var digest = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var fill in fills)
            digest.AppendData(Encoding.ASCII.GetBytes($"{fill.Incoming},{fill.Resting},{LobsterRows.Format(fill.Price)},{fill.Size}\n"));

        var byIncoming = fills.ToLookup(fill => fill.Incoming);
        var missed = day.Executions.Where(recorded => !byIncoming[recorded.Incoming].SequenceEqual([recorded]));
        return new ReplayScore(
            fills.Count,
            fills.Sum(fill => fill.Size.Raw),
            day.Executions.Count,
            [.. missed.Select(recorded => (int)LobsterDay.RowOfIoc(recorded.Incoming))],
            Convert.ToHexStringLower(digest.GetHashAndReset()));
    }
}
