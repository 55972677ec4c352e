using System.Numerics;
using System.Reflection;
using OpticalQueues.Controller.Benches;
using OpticalQueues.Controller.Designs;
using OpticalQueues.Design;
using OpticalQueues.Switching;
using V1 = OpticalQueues.Protocol.V1;

namespace OpticalQueues.Controller.Messages;

/// <summary>
/// Runs and their summaries as messages. Each protocol enum is its Switching twin plus one, to make room for "unspecified".
/// </summary>
internal static class RunMessages
{
    public const string NotParked = "Parking could not be confirmed, so the switch may still be connected.";

    public static string ProductVersion { get; } =
        typeof(RunMessages).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "";

    public static V1.Timing ToMessage(this Timing timing) => (V1.Timing)(timing + 1);

    public static Timing? ToTiming(this V1.Timing timing) =>
        timing == V1.Timing.Unspecified ? null
        : Enum.IsDefined(timing) ? (Timing)(timing - 1)
        : throw new InvalidRequestException("timing", $"There is no timing {(int)timing}. Use a value of Timing.");

    public static V1.Layout ToLayoutMessage(this BenchSpec bench) => new()
    {
        Queue = bench.Layout.Queue.ToMessage(),
        Topology = bench.Layout.Wiring.Topology.ToMessage(),
        Delays = { bench.Layout.Wiring.Delays },
        Limit = bench.Layout.Limit,
        Reach = bench.Layout.Reach,
        Faults = { bench.Faults.Select(fault => fault.ToString()) },
    };

    public static BenchLayout ToLayout(this V1.Layout layout) => new(
        layout.Queue.ToQueueKind() ?? QueueKind.Mux,
        FiberDelays.From(layout.Delays.Select(delay => new BigInteger(delay))),
        layout.Limit,
        layout.Topology.ToTopology() ?? Topology.Crossbar);

    /// <summary>What is known of a run before it starts, apart from its id and time.</summary>
    public static V1.Run Header(BenchSpec bench, string identity, RunPlan plan, Timing timing) => new()
    {
        Bench = bench.Name,
        Layout = bench.ToLayoutMessage(),
        Device = bench.Device.ToString(),
        DeviceIdentity = identity,
        ProductVersion = ProductVersion,
        Timing = timing.ToMessage(),
        Slot = plan.Slot?.ToString() ?? "",
        Traffic = KindOf(plan.Traffic, plan.Schedule),
        Synthetic = (plan.Traffic as SyntheticTraffic)?.ToMessage(),
    };

    public static V1.TrafficKind KindOf(Traffic traffic, Schedule? schedule) => traffic switch
    {
        SyntheticTraffic => V1.TrafficKind.Synthetic,
        LiveTraffic => V1.TrafficKind.Live,
        _ => schedule is null ? V1.TrafficKind.Trace : V1.TrafficKind.Schedule,
    };

    public static V1.SyntheticTraffic ToMessage(this SyntheticTraffic traffic) =>
        new() { Load = traffic.Load, Slots = traffic.SlotCount, Seed = traffic.Seed };

    public static SyntheticTraffic ToTraffic(this V1.SyntheticTraffic traffic) =>
        new(traffic.Load, traffic.Slots, traffic.HasSeed ? traffic.Seed : 1);

    /// <summary>A copy of a run's header with its state and totals.</summary>
    public static V1.Run With(this V1.Run header, RunSummary summary, long moved)
    {
        var run = header.Clone();
        run.State = (V1.RunState)(summary.State + 1);
        run.Reason = summary.Error?.Message ?? "";
        if (summary.ParkError is { } parkError)
        {
            run.Reason = $"{(parkError.Message == run.Reason ? "" : run.Reason)} {NotParked} {parkError.Message}".TrimStart();
        }

        run.Summary = new V1.RunSummary
        {
            Slots = summary.Slots,
            Arrived = summary.Arrived,
            Delivered = summary.Delivered,
            Overflow = summary.Overflow,
            Inadmissible = summary.Inadmissible,
            Late = summary.Late,
            Fault = summary.Fault,
            MaxPasses = summary.MaxPasses,
            Evidence = (V1.Evidence)(summary.Evidence + 1),
            Backlog = summary.Backlog,
            LossRatio = summary.LossRatio,
            Delay = ToMessage(summary.Delay, slots => slots),
            Passes = { summary.Passes },
            FiberUse = { summary.FiberUse },
            Moved = moved,
            MissedSlots = summary.MissedSlots,
            LatenessNs = ToMessage(summary.Lateness, lateness => lateness.Picoseconds / 1000),
            Digest = summary.Digest,
        };
        return run;
    }

    private static V1.Percentiles? ToMessage<T>(Percentiles<T>? points, Func<T, long> unit) => points is null ? null : new()
    {
        P50 = unit(points.P50),
        P90 = unit(points.P90),
        P99 = unit(points.P99),
        P999 = unit(points.P999),
        Max = unit(points.Max),
    };
}
