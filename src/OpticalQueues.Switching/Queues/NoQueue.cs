namespace OpticalQueues.Switching;

/// <summary>Stands in for the queue under a schedule, whose frames alone decide what becomes of a packet.</summary>
internal sealed class NoQueue : PacketQueue
{
    public override void Admit(ReadOnlySpan<Arrival> arrivals, Span<Packet> packets)
    {
        for (var i = 0; i < arrivals.Length; i++)
        {
            packets[i] = new Packet(arrivals[i].Key, arrivals[i].Input, Packet.NoDelay, Outcome.Fault);
        }
    }
}
