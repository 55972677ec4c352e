using OpticalQueues.Design;
using OpticalQueues.Switching;
using V1 = OpticalQueues.Protocol.V1;

namespace OpticalQueues.Controller.Benches;

/// <summary>
/// A bench's states and the commands that move it between them. Only its worker calls it, one call at a time, and only it
/// touches the driver or lends it to a run. Any thread may read <see cref="Status"/>.
/// </summary>
internal sealed partial class Bench
{
    // A hold waits on the worker, where it would keep a call to park waiting too.
    private static readonly TimeSpan LongestDrainBeforeHold = TimeSpan.FromSeconds(5);

    private readonly BenchSpec _configured;
    private readonly Mailbox _mailbox;
    private readonly BenchServices _services;
    private readonly CancellationToken _stopping;
    private ICrossbarDriver _driver;
    private volatile BenchStatus _status;
    private long _parkedAt;

    public Bench(BenchSpec spec, Mailbox mailbox, BenchServices services, CancellationToken stopping)
    {
        (_configured, _mailbox, _services, _stopping) = (spec, mailbox, services, stopping);
        _driver = services.DriverFor(spec);
        _status = new BenchStatus(spec, _driver.Timings);
    }

    /// <summary>Raised on the worker with the old status and the new. A handler must not wait for anything.</summary>
    public event Action<BenchStatus, BenchStatus>? Changed;

    public string Name => _configured.Name;

    public BenchStatus Status
    {
        get => _status;
        private set
        {
            var old = _status;
            _status = value;
            Changed?.Invoke(old, value);
        }
    }

    /// <summary>Refuses what only an idle bench can do.</summary>
    public static void RequireIdle(BenchStatus status)
    {
        RequireConnected(status);
        if (status.State != V1.BenchState.Idle)
        {
            throw Refusals.NotNow(status.Run is { } run
                ? $"Bench {status.Spec.Name} is busy with run {run.Id}. Wait for it to end, or park the bench to stop it."
                : $"Bench {status.Spec.Name} is holding a delay of {status.Hold?.Delay} slots. Park it first.");
        }
    }

    public void SetLease(Lease? lease) => Status = Status with { Lease = lease };

    public async Task ConfigureAsync(Redesign redesign)
    {
        var spec = redesign.ApplyTo(Status.Spec, _configured);
        if (Status.IsConnected)
        {
            RequireIdle(Status);
        }

        await BecomeAsync(spec);
    }

    public async Task ResetAsync()
    {
        await TryParkAsync("The bench was reset.");
        await BecomeAsync(_configured);
    }

    public async Task HoldAsync(long delay)
    {
        var spec = Status.Spec;
        DelayLine.RequireWithinReach(spec.Layout, delay);
        if (Status.State == V1.BenchState.Holding)
        {
            await ParkAsync("");
        }

        RequireIdle(Status);
        if (DrainLeft(spec.Slot) > LongestDrainBeforeHold)
        {
            throw Refusals.NotNow($"The fibers of bench {Name} are still draining. Try again in {DrainLeft(spec.Slot).TotalSeconds:0} s.");
        }

        await UsingDeviceAsync(async () =>
        {
            // Light from before would take the held way on top of the passes that it has made.
            await Heartbeat.KeepAsync(_driver, DrainLeft(spec.Slot), _services.Time, _stopping);
            var fibers = await SlotLoop.HoldAsync(spec.Layout, delay, _driver, _stopping);
            Status = Status with { State = V1.BenchState.Holding, Hold = new V1.HeldDelay { Delay = delay, Fibers = { fibers } } };
        });
    }

    /// <summary>Stops any run or hold. It throws if the safe state could not be set.</summary>
    public async Task ParkAsync(string reason)
    {
        await TryParkAsync(reason);
        RequireConnected(Status);
    }

    /// <summary>Stops any run or hold. A device that cannot be parked now is parked when it comes back.</summary>
    public async Task TryParkAsync(string reason)
    {
        if (Status.Run is not null)
        {
            await StopRunAsync(reason, id: "");
        }
        else if (Status.IsConnected && await TryDeviceAsync(() => _driver.ParkAsync(CancellationToken.None).AsTask()) is null)
        {
            _parkedAt = Status.State == V1.BenchState.Holding ? _services.Time.GetTimestamp() : _parkedAt;
            Status = Status with { State = V1.BenchState.Idle, Hold = null };
        }
    }

    private static void RequireConnected(BenchStatus status)
    {
        if (!status.IsConnected)
        {
            var state = status.State == V1.BenchState.Offline ? "offline" : "faulted";
            throw Refusals.Unavailable($"Bench {status.Spec.Name} is {state}. {status.Reason}");
        }
    }

    private void Post(Action work) => _mailbox.Post(() =>
    {
        work();
        return Task.CompletedTask;
    });

    private TimeSpan DrainLeft(Duration? slot) => Status.Spec.DrainTime(slot) - _services.Time.GetElapsedTime(_parkedAt);

    private async Task BecomeAsync(BenchSpec spec)
    {
        // A real bench's wiring never changes, so it keeps its driver. An emulator is the wiring.
        if (_driver is EmulatedFabric)
        {
            await _driver.DisposeAsync();
            _driver = _services.DriverFor(spec);
        }

        Status = Status with { Spec = spec };
    }
}
