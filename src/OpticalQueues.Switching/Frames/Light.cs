namespace OpticalQueues.Switching;

/// <summary>A packet at a port of the switch, so many slots after the start of a block. What the tag means is up to its owner.</summary>
internal readonly record struct Light(int Port, long Offset, long Tag);
