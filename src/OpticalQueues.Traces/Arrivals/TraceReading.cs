using OpticalQueues.Switching;

namespace OpticalQueues.Traces;

/// <summary>A trace, and what was done to read it.</summary>
/// <param name="Trace">The arrivals.</param>
/// <param name="Moved">The time-stamped packets that found their slot taken, and got a later one.</param>
/// <param name="Warnings">What the user should be told, each a sentence.</param>
internal sealed record TraceReading(Trace Trace, long Moved, IReadOnlyList<string> Warnings);
