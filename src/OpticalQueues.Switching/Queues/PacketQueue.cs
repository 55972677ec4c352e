using OpticalQueues.Design;

namespace OpticalQueues.Switching;

/// <summary>Gives each arrival its delay, or refuses it. A refusal leaves the queue as it was.</summary>
internal abstract class PacketQueue
{
    public static PacketQueue For(BenchLayout layout) => layout.Queue switch
    {
        QueueKind.Mux => new Multiplexer(layout.Reach),
        QueueKind.Compressor => new Compressor(layout.Reach),
        _ => new Decompressor(layout.Reach),
    };

    /// <summary>Writes a packet, with the outcome that it is promised, for each arrival.</summary>
    public abstract void Admit(ReadOnlySpan<Arrival> arrivals, Span<Packet> packets);
}
