using System.Runtime.CompilerServices;
using OpticalQueues.Design;

namespace OpticalQueues.Switching;

/// <summary>
/// The outputs that a packet visits for each delay: the fibers of its C-transform in travelling order, then <c>out</c>.
/// Short delays are looked up. Longer ones are computed, since the reach may be in the quintillions.
/// </summary>
internal sealed class RouteTable
{
    /// <summary>Stands for the delay of a refused packet, whose route is <c>loss</c>.</summary>
    public const long Refused = -1;

    private const int MostTabled = 8192;

    private readonly long[] _delayByPort;
    private readonly bool _descending;
    private readonly int _width;
    private readonly int _tabled;
    private readonly byte[] _routes;
    private long _computed = Refused;

    public RouteTable(BenchLayout layout)
    {
        _delayByPort = layout.Wiring.DelayByPort;

        // The decompressor is the compressor's mirror image; in ascending order its packets would collide.
        _descending = layout.Queue == QueueKind.Decompressor;
        _width = Math.Min(layout.Limit, layout.Wiring.FiberCount) + 1;
        _tabled = (int)Math.Min(layout.Reach + 1, MostTabled);

        // A row for refused packets, one for each tabled delay, and one for the delay computed last.
        _routes = new byte[(_tabled + 2) * _width];
        _routes[0] = Ports.Loss;
        for (var delay = 0; delay < _tabled; delay++)
        {
            Compute(delay, Row(delay));
        }
    }

    /// <summary>The route of a delay within the reach, valid until the next call. What follows its end means nothing.</summary>
    [MethodImpl(Compiled.Inline)]
    public ReadOnlySpan<byte> RouteOf(long delay) => delay < _tabled ? Row((int)delay) : Untabled(delay);

    [MethodImpl(Compiled.Inline)]
    private Span<byte> Row(int delay) => _routes.AsSpan((delay + 1) * _width, _width);

    private Span<byte> Untabled(long delay)
    {
        if (delay != _computed)
        {
            Compute(_computed = delay, Row(_tabled));
        }

        return Row(_tabled);
    }

    private void Compute(long delay, Span<byte> route)
    {
        var passes = 0;
        for (var port = _delayByPort.Length - 1; delay > 0; port--)
        {
            if (delay >= _delayByPort[port])
            {
                delay -= _delayByPort[port];
                route[passes++] = (byte)port;
            }
        }

        route[passes] = Ports.Out;
        if (!_descending)
        {
            route[..passes].Reverse();
        }
    }
}
