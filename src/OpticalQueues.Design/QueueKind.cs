namespace OpticalQueues.Design;

/// <summary>The queues that a switch and its fibers can act as.</summary>
public enum QueueKind
{
    /// <summary>The 2-to-1 FIFO multiplexer.</summary>
    Mux,

    /// <summary>The linear compressor, which closes the gaps between the packets of a burst.</summary>
    Compressor,

    /// <summary>The linear decompressor, which spreads out packets that arrive back to back.</summary>
    Decompressor,
}
