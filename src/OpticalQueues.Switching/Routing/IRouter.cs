namespace OpticalQueues.Switching;

/// <summary>Makes frames. Nothing trusts it: the guard checks whatever it makes.</summary>
internal interface IRouter
{
    /// <summary>The next slot, if known, that needs a frame although the guard may expect no light in it.</summary>
    long NextSlot { get; }

    /// <summary>Fills an empty block, given what the queue made of the block's arrivals.</summary>
    void Route(FrameBlock block, ReadOnlySpan<Packet> packets);
}
