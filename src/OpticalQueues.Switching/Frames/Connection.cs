namespace OpticalQueues.Switching;

/// <summary>One input joined to one output for one slot.</summary>
/// <param name="Slot">The slot.</param>
/// <param name="From">The input, numbered as in <see cref="Ports"/>.</param>
/// <param name="To">The output, numbered as in <see cref="Ports"/>.</param>
public readonly record struct Connection(long Slot, int From, int To);
