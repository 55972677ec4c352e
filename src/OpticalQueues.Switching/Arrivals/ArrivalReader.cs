namespace OpticalQueues.Switching;

/// <summary>One pass over a run's arrivals, by slot and then by input.</summary>
internal abstract class ArrivalReader
{
    /// <summary>
    /// The unplayed arrivals that are known, valid until the next peek. No arrival for a slot before the horizon is still
    /// to come, and a horizon of <see cref="Slots.Never"/> means that none at all is.
    /// </summary>
    public abstract (ReadOnlyMemory<Arrival> Arrivals, long Horizon) Peek();

    /// <summary>Marks the first arrivals as played.</summary>
    public abstract void Advance(int count);
}
