using Exchange.Node.TestVenue.Replay;

namespace Exchange.Tests.TestVenue.Replay;

internal static class FlowText
{
    /// <summary>Row, first letter of the action, id, side, LOBSTER price and size.</summary>
    public static string Line(FlowCommand command) =>
        $"{command.Row},{command.Action.ToString()[0]},{command.Id},{(command.Side == Side.Buy ? 1 : -1)},{LobsterRows.Format(command.Price)},{command.Size}";
}
