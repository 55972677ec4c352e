using System.Runtime.CompilerServices;

namespace OpticalQueues.Switching;

/// <summary>The 2-to-1 FIFO multiplexer: a packet leaves in the first slot that is free of earlier packets.</summary>
internal sealed class Multiplexer(long reach) : PacketQueue
{
    private long _firstFree;

    [MethodImpl(Compiled.AsLoop)]
    public override void Admit(ReadOnlySpan<Arrival> arrivals, Span<Packet> packets)
    {
        var firstFree = _firstFree;
        for (var i = 0; i < arrivals.Length; i++)
        {
            // Arithmetic in place of branches, which random traffic would defeat.
            var arrival = arrivals[i];
            var wait = firstFree - arrival.Key;
            var delay = wait & ~(wait >> 63);
            var overflows = (reach - wait) >>> 63;
            packets[i] = new Packet(arrival.Key, arrival.Input, delay, (Outcome)(overflows * (int)Outcome.Overflow));
            firstFree = arrival.Key + 1 + (delay - overflows);
        }

        _firstFree = firstFree;
    }
}
