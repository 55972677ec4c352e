using OpticalQueues.Controller.Messages;
using OpticalQueues.Switching;
using V1 = OpticalQueues.Protocol.V1;

namespace OpticalQueues.Controller.Benches;

/// <summary>A bench at one moment. Its worker replaces it whole, so readers never wait for the worker.</summary>
internal sealed record BenchStatus(BenchSpec Spec, IReadOnlyList<Timing> Timings)
{
    public V1.BenchState State { get; init; } = V1.BenchState.Offline;

    public string Reason { get; init; } = "The device has not answered yet.";

    public string Identity { get; init; } = "";

    public Lease? Lease { get; init; }

    public ActiveRun? Run { get; init; }

    public V1.Run? LastRun { get; init; }

    public V1.HeldDelay? Hold { get; init; }

    public bool IsConnected => State is not (V1.BenchState.Offline or V1.BenchState.Faulted);

    public bool IsInUse => State is V1.BenchState.Running or V1.BenchState.Holding;

    public V1.Bench ToMessage() => new()
    {
        Name = Spec.Name,
        State = State,
        Reason = Reason,
        Layout = Spec.ToLayoutMessage(),
        Device = Spec.Device.ToString(),
        DeviceIdentity = Identity,
        Slot = Spec.Slot?.ToString() ?? "",
        Timings = { Timings.Select(timing => timing.ToMessage()) },
        Lease = Lease is null ? null : new() { Holder = Lease.Holder, SecondsLeft = Math.Max(0, Lease.TimeLeft.TotalSeconds) },
        Run = Run is null ? LastRun : Run.ToMessage(),
        Hold = Hold,
    };
}
