namespace OpticalQueues.Switching;

/// <summary>How a packet's way ended. Every packet has exactly one outcome.</summary>
public enum Outcome : byte
{
    /// <summary>It left by <c>out</c> in the slot promised, within the limit.</summary>
    Delivered = 0,

    /// <summary>Its delay exceeded the reach, or a schedule sent it to <c>loss</c>.</summary>
    Overflow = 1,

    /// <summary>It broke the rule of the compressor or decompressor.</summary>
    Inadmissible = 2,

    /// <summary>Its slot had passed when a live client sent it, so it was never fired.</summary>
    Late = 3,

    /// <summary>It was lost to a broken fabric, a failed device or a stopped run.</summary>
    Fault = 4,
}
