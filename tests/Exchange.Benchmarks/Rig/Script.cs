using System.Buffers;
using Exchange.Contracts.Atp;
using Exchange.Node.TestVenue.Replay;

namespace Exchange.Benchmarks.Rig;

/// <summary>ATP requests that are encoded beforehand, so that the client takes little of the processors that it shares with the venue.</summary>
/// <param name="first">The sequence number of the first.</param>
internal sealed class Script(uint first)
{
    private readonly ArrayBufferWriter<byte> _frames = new();
    private readonly List<int> _starts = [0];

    public uint First => first;

    public int Count => _starts.Count - 1;

    /// <summary>The fills that it must give in each instrument.</summary>
    public Dictionary<InstrumentId, IReadOnlyList<FlowFill>> Fills { get; } = [];

    /// <summary>The day's first commands in each of a run of instruments. They take turns command by command, which is the worst case for batching.</summary>
    public static Script Of(RecordedFlow flow, uint first, int instruments = 1, int commands = int.MaxValue, int firstInstrument = 1)
    {
        var script = new Script(first);
        var entered = new Dictionary<long, (uint Ref, Price Price)>();
        foreach (var command in flow.Day.Commands.Take(commands))
        {
            bool isNew = command.Action is FlowAction.New or FlowAction.Ioc;
            var (orderRef, price) = isNew ? entered[command.Id] = (first + (uint)script.Count, command.Price) : entered[command.Id];
            var duration = command.Action == FlowAction.Ioc ? AtpTimeInForce.ImmediateOrCancel : AtpTimeInForce.Day;
            for (uint turn = 0; turn < instruments; turn++)
            {
                if (isNew)
                    script.Add(new AtpOrderAdd(new((ushort)(firstInstrument + turn)), command.Side, command.Size, price, TimeInForce: duration, UserTag: (ulong)command.Id));
                else if (command.Action == FlowAction.Reduce && flow.Day.TotalAfter(command) is { IsZero: false } total)
                    script.Add(new AtpOrderModify(orderRef + turn, price, total, (ulong)command.Id));
                else
                    script.Add(new AtpOrderCancel(orderRef + turn, (ulong)command.Id));
            }
        }
        FlowFill[] fills = [.. flow.Fills.TakeWhile(fill => entered.ContainsKey(fill.Incoming))];
        for (int turn = 0; turn < instruments; turn++)
            script.Fills[new InstrumentId((ushort)(firstInstrument + turn))] = fills;
        return script;
    }

    /// <summary>Gives the request's sequence number.</summary>
    public uint Add<T>(in T request) where T : struct, IAtpRequest
    {
        uint number = first + (uint)Count;
        _frames.Advance(AtpFrame.Write(_frames.GetSpan(AtpFrame.MaxBytes), number, request));
        _starts.Add(_frames.WrittenCount);
        return number;
    }

    public ReadOnlySpan<byte> Frames(int from, int to) => _frames.WrittenSpan[_starts[from].._starts[to]];
}
