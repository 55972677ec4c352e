using System.Runtime.CompilerServices;

namespace OpticalQueues.Switching;

/// <summary>
/// Fibers with light in them. It moves the light by a switch alone and knows nothing of queues, delays or routes.
/// The guard has one, and the emulator another.
/// </summary>
internal sealed class Fabric(long[] lengthByPort, int limit)
{
    // A light's tag is its passes above the low 32 bits of its packet's number. Far fewer than 2^32 packets are ever in
    // flight, so those bits tell them apart.
    private const long OnePass = 1L << 32;

    private readonly long[] _lengthByPort = lengthByPort;
    private readonly long _overLimit = (limit + 1) * OnePass;
    private readonly WaitingLight _waiting = new(lengthByPort.Length);
    private Exit[] _exits = [];
    private int _exitCount;
    private long _newestPacket;

    /// <summary>The next slot in which light that is now in the fibers is at the switch.</summary>
    public long NextSlot => _waiting.NextSlot;

    public long InFlight => _waiting.Count;

    /// <summary>The packets that left during the last block, in no particular order.</summary>
    public ReadOnlySpan<Exit> Exits => _exits.AsSpan(0, _exitCount);

    /// <summary>The packets that were lost during the last block, in no particular order.</summary>
    public List<LostLight> Losses { get; } = [];

    /// <summary>Moves all light to the end of a block, and returns how many times it crossed the switch.</summary>
    public long Shine<TSwitch>(FrameBlock block, TSwitch through)
        where TSwitch : ISwitch, allows ref struct
    {
        var returning = _waiting.TakeFor(block);
        if (returning.Length + block.Arrivals.Length is var most && most > _exits.Length)
        {
            _exits = new Exit[2 * most];
        }

        _exitCount = 0;
        Losses.Clear();
        _newestPacket = block.FirstPacket + block.Arrivals.Length;
        return Resume(block, through, returning) + Launch(block, through);
    }

    private long Resume<TSwitch>(FrameBlock block, TSwitch through, ReadOnlySpan<ReturningLight> lights)
        where TSwitch : ISwitch, allows ref struct
    {
        var hops = 0L;
        foreach (var light in lights)
        {
            hops += Follow(block, through, light.Port, light.Offset, light.Tag) - (light.Tag >> 32);
        }

        return hops;
    }

    private long Launch<TSwitch>(FrameBlock block, TSwitch through)
        where TSwitch : ISwitch, allows ref struct
    {
        var (hops, packet) = (0L, (uint)block.FirstPacket);
        foreach (var arrival in block.Arrivals)
        {
            hops += Follow(block, through, arrival.Input, arrival.Key - block.Start, packet++);
        }

        return hops;
    }

    /// <summary>Follows one packet to the end of the block, and returns how often it has crossed the switch since it arrived.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Follow<TSwitch>(FrameBlock block, TSwitch through, int port, long offset, long tag)
        where TSwitch : ISwitch, allows ref struct
    {
        int next;
        while ((next = through.Pass(port, offset)) >= Ports.FirstFiber)
        {
            tag += OnePass;
            if (tag >= _overLimit)
            {
                next = (int)Mishap.OverLimit;
                break;
            }

            port = next;
            offset += _lengthByPort[port];
            if (offset >= block.Length)
            {
                _waiting.Add(port, block.Start + offset, tag);
                return tag >> 32;
            }
        }

        var packet = _newestPacket - (uint)(_newestPacket - tag);
        if (next >= 0)
        {
            _exits[_exitCount++] = new Exit(packet, block.Start + offset, next, (int)(tag >> 32));
        }
        else
        {
            Lose(packet, block.Start + offset, port, (Mishap)next);
        }

        return (tag >> 32) + 1;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Lose(long packet, long slot, int input, Mishap mishap) => Losses.Add(new LostLight(packet, slot, input, mishap));
}
