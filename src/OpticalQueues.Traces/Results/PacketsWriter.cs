using System.Text;
using OpticalQueues.Design;
using OpticalQueues.Switching;

namespace OpticalQueues.Traces;

/// <summary>Writes a run's packets as CSV, in arrival order. The caller owns the stream.</summary>
internal sealed class PacketsWriter : RunObserver
{
    private static readonly byte[][] Outcomes =
        [.. Enum.GetValues<Outcome>().Select(outcome => Encoding.ASCII.GetBytes($",{EnumNames.Of(outcome)},"))];

    private readonly OutputBuffer _output;

    public PacketsWriter(Stream stream)
    {
        _output = new OutputBuffer(stream);
        _output.AddLine("packet,arrival,input,delay,outcome,departure,passes");
    }

    public override void OnPackets(long first, ReadOnlySpan<Packet> packets)
    {
        foreach (ref readonly Packet packet in packets)
        {
            _output.Add(first++);
            _output.Add(',');
            _output.Add(packet.Arrival);
            _output.Add(packet.Input == 0 ? ",0,"u8 : ",1,"u8);
            _output.Add(packet.Delay);
            _output.Add(Outcomes[(int)packet.Outcome]);
            _output.Add(packet.Departure);
            _output.Add(',');
            _output.Add(packet.Passes);
            _output.EndLine();
        }
    }

    public override void OnEnd(RunSummary summary) => _output.Flush();
}
