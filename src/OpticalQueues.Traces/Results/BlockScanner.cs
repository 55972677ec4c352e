using OpticalQueues.Switching;

namespace OpticalQueues.Traces;

/// <summary>Lists the connections of a block slot by slot, looking only at the inputs that the block uses.</summary>
internal sealed class BlockScanner
{
    private readonly int[] _inputs = new int[Wiring.MaxFibers + Ports.FirstFiber];
    private readonly Connection[] _connections = new Connection[Wiring.MaxFibers + Ports.FirstFiber];
    private int _inputCount;

    /// <summary>Prepares for the calls to <see cref="At"/> with this block.</summary>
    public void Begin(FrameBlock block)
    {
        _inputCount = 0;
        for (int input = 0; input < block.Wiring.PortCount; input++)
        {
            if (block.Table.Row(input, block.Length).ContainsAnyExcept((ushort)0))
            {
                _inputs[_inputCount++] = input;
            }
        }
    }

    /// <summary>One frame's connections, by input. They are valid until the next call.</summary>
    public ReadOnlySpan<Connection> At(FrameBlock block, int offset)
    {
        PortTable table = block.Table;
        int count = 0;
        foreach (int input in _inputs.AsSpan(0, _inputCount))
        {
            int output = table.OutputOf(input, offset);
            _connections[count] = new Connection(block.Start + offset, input, output);
            count += output == PortTable.Unconnected ? 0 : 1;
        }

        return _connections.AsSpan(0, count);
    }
}
