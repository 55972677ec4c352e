using System.Runtime.CompilerServices;

namespace OpticalQueues.Switching;

/// <summary>Turns delays into frames, following one packet to the end of the block and then the next.</summary>
internal sealed class Router(BenchLayout layout) : IRouter
{
    private readonly RouteTable _routes = new(layout);
    private readonly long[] _delayByPort = layout.Wiring.DelayByPort;

    // Tagged with the packet's delay: that gives its route again, and the fiber that it is in gives its place on it.
    private readonly WaitingLight _waiting = new(layout.Wiring.PortCount);

    public long NextSlot => _waiting.NextSlot;

    public void Route(FrameBlock block, ReadOnlySpan<Packet> packets)
    {
        Resume(block, _waiting.TakeFor(block));
        Launch(block, packets);
    }

    private void Resume(FrameBlock block, ReadOnlySpan<ReturningLight> lights)
    {
        var table = block.Table;
        foreach (var light in lights)
        {
            var route = _routes.RouteOf(light.Tag);
            var done = 0;
            while (route[done] != light.Port)
            {
                done++;
            }

            Follow(block, table, route[(done + 1)..], light.Port, light.Offset, light.Tag);
        }
    }

    private void Launch(FrameBlock block, ReadOnlySpan<Packet> packets)
    {
        var table = block.Table;
        foreach (ref readonly var packet in packets)
        {
            var delay = packet.RawDelay | (RouteTable.Refused * (packet.Outcome != Outcome.Delivered ? 1 : 0));
            Follow(block, table, _routes.RouteOf(delay), packet.Input, packet.Arrival - block.Start, delay);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Follow(FrameBlock block, PortTable table, ReadOnlySpan<byte> route, int port, long offset, long delay)
    {
        foreach (var next in route)
        {
            table.Connect(port, (int)offset, next);
            if (next < Ports.FirstFiber)
            {
                return;
            }

            port = next;
            offset += _delayByPort[port];
            if (offset >= block.Length)
            {
                _waiting.Add(port, block.Start + offset, delay);
                return;
            }
        }
    }
}
