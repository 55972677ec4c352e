using System.Text;
using OpticalQueues.Switching;

namespace OpticalQueues.Traces;

/// <summary>Writes a run's lit connections as CSV, by slot and then by input: a schedule. The caller owns the stream.</summary>
internal sealed class FramesWriter : RunObserver
{
    private static readonly byte[][] Inputs = Cells(Ports.InputName);
    private static readonly byte[][] Outputs = Cells(Ports.OutputName);

    private readonly BlockScanner _scanner = new();
    private readonly OutputBuffer _output;

    public FramesWriter(Stream stream)
    {
        _output = new OutputBuffer(stream);
        _output.AddLine("slot,from,to");
    }

    public override void OnFrames(FrameBlock frames)
    {
        _scanner.Begin(frames);
        for (int offset = 0; offset < frames.Length; offset++)
        {
            foreach (Connection connection in _scanner.At(frames, offset))
            {
                _output.Add(connection.Slot);
                _output.Add(Inputs[connection.From]);
                _output.Add(Outputs[connection.To]);
                _output.EndLine();
            }
        }
    }

    public override void OnEnd(RunSummary summary) => _output.Flush();

    private static byte[][] Cells(Func<int, string> nameOf) =>
        [.. Enumerable.Range(0, Wiring.MaxFibers + Ports.FirstFiber).Select(port => Encoding.ASCII.GetBytes($",{nameOf(port)}"))];
}
