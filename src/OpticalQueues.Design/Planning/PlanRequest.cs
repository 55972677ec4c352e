namespace OpticalQueues.Design;

/// <summary>A bench to be built. With a budget, a choice may leave the limit open.</summary>
internal sealed record PlanRequest(FiberChoice Choice, Glass Glass)
{
    /// <summary>How long the switch takes to change.</summary>
    public Duration Switching { get; init; }

    /// <summary>How long light takes along the whole chain of a cascade.</summary>
    public Duration Transit { get; init; }

    /// <summary>The queue, which the fibers must then serve. Null means a multiplexer, or a compressor on a cascade.</summary>
    public QueueKind? Queue { get; init; }

    public Topology Topology { get; init; }

    public Budget? Budget { get; init; }
}
