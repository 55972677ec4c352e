using OpticalQueues.Controller.Messages;
using OpticalQueues.Design;
using OpticalQueues.Switching;
using V1 = OpticalQueues.Protocol.V1;

namespace OpticalQueues.Controller.Benches;

/// <summary>A run as a caller asks for it, on whatever the bench is when its turn comes.</summary>
internal sealed record RunOrder(Traffic Traffic)
{
    public Schedule? Schedule { get; init; }

    public Timing? Timing { get; init; }

    public Duration? Slot { get; init; }

    /// <summary>Time-stamped packets that were moved to a later slot when the trace was read.</summary>
    public long Moved { get; init; }

    public string RequestId { get; init; } = "";

    /// <summary>
    /// Makes the caller's observers. The token is cancelled when the run is told to stop, and they must not hold it up then.
    /// </summary>
    public Func<RunPlan, CancellationToken, IEnumerable<RunObserver>> Observers { get; init; } = (_, _) => [];

    /// <summary>Whether a run's record agrees with this order's traffic, as far as the record tells.</summary>
    public bool CouldHaveStarted(V1.Run run) => run.Traffic == RunMessages.KindOf(Traffic, Schedule) && Traffic switch
    {
        SyntheticTraffic synthetic => synthetic.ToMessage().Equals(run.Synthetic),
        Trace trace => run.State != V1.RunState.Completed || run.Summary.Arrived == trace.Arrivals.Length,
        _ => true,
    };

    public RunPlan PlanFor(BenchSpec bench) =>
        new(bench.Layout, Traffic) { Schedule = Schedule, Timing = Timing, Slot = bench.SlotFor(Slot) };
}
