using Exchange.Actors.Durability;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>Writes each copy as order entry would report it, and then with the tags that the dialect gives a drop copy.</summary>
internal sealed class FixDropCopy(FixOutput output, FixReports reports)
{
    private static readonly int[] NotOnOrders = [Tag.Text, Tag.MinQty, Tag.SecondaryOrderId];
    private static readonly int[] NotOnTrades = [.. NotOnOrders, Tag.Account, Tag.OrderCapacity, Tag.MaxFloor, Tag.ExpireTime, Tag.ExpireDate];

    public void Write(Copied copy)
    {
        var order = new SessionOrder(copy.Progress.Id, copy.Ticket).Restore(copy.Progress);
        output.Finish = report => Finish(report, copy);
        switch (copy.Event)
        {
            case Accepted e:
                reports.On(order, e);
                break;
            case Traded e:
                reports.Trade(order, e, copy.Ccp);
                break;
            case Busted e:
                reports.On(order, e);
                break;
            case Refreshed e:
                reports.On(order, e);
                break;
            case Restated e:
                reports.On(order, e);
                break;
            case Locked e:
                reports.On(order, e, copy.Unmatched);
                break;
            case Replaced e:
                reports.Replace(order, e.PreviousId, e.Time);
                break;
            case Cancelled e:
                reports.Cancel(order, e, copy.CancelId);
                break;
            default:
                throw new InvalidOperationException($"A drop copy does not know {copy.Event.GetType().Name}.");
        }
        output.Finish = null;
    }

    private static FixWriter Finish(FixWriter report, Copied copy)
    {
        if (copy.Event is Traded { IsCross: true })
            return report.Without([Tag.Text]);
        var marks = copy.Ticket.Details.Marks;
        string? attributes = (marks & (OrderMarks.LiquidityProvision | OrderMarks.Algorithmic)) switch
        {
            OrderMarks.None => null,
            OrderMarks.LiquidityProvision => "2",
            OrderMarks.Algorithmic => "4",
            _ => "2 4",
        };
        return report.Without(copy.Event is Traded or Busted ? NotOnTrades : NotOnOrders)
            .Add(Tag.DeaFlag, (marks & OrderMarks.DirectAccess) != 0 ? '5' : '0').Add(Tag.OrderAttribute, attributes);
    }
}
