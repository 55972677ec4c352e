using OpticalQueues.Controller.Benches;
using OpticalQueues.Controller.Messages;
using OpticalQueues.Design;
using OpticalQueues.Switching;
using V1 = OpticalQueues.Protocol.V1;

namespace OpticalQueues.Cli;

/// <summary>A bench that this process drives itself, for the length of one command.</summary>
internal sealed class LocalBench(BenchSpec spec, Terminal terminal) : IAsyncDisposable
{
    private static readonly TimeSpan WorthMentioning = TimeSpan.FromSeconds(1);

    private readonly ICrossbarDriver _driver = spec.CreateDriver(terminal.Warn, TimeProvider.System);

    /// <summary>Connecting is what parks.</summary>
    public async Task ParkAsync(CancellationToken cancellation) => await _driver.ConnectAsync(cancellation);

    public async Task<V1.Run> RunAsync(RunOrder order, OutputFiles files, ProgressBar progress, CancellationToken cancellation)
    {
        // A wrong request is refused before the device is touched.
        var plan = order.PlanFor(spec);
        var timing = plan.Check(_driver);
        (_driver as ISequencer)?.BeginTable(plan.Slot.GetValueOrDefault());

        var header = RunMessages.Header(spec, await _driver.ConnectAsync(cancellation), plan, timing);
        var options = new RunOptions
        {
            Observers = [new ProgressFeed(progress), .. files.Writers(spec.Layout.Wiring, plan.Slot)],
            Drain = Drain(plan.Slot),
        };
        return header.With(await SlotLoop.RunAsync(plan, _driver, options, cancellation), order.Moved);
    }

    /// <summary>Holds a delay until cancelled, then parks.</summary>
    public async Task HoldAsync(long delay, Action<IReadOnlyList<int>> held, CancellationToken cancellation)
    {
        DelayLine.RequireWithinReach(spec.Layout, delay);
        await _driver.ConnectAsync(cancellation);
        try
        {
            await Heartbeat.KeepAsync(_driver, Drain(spec.Slot), TimeProvider.System, cancellation);
            held(await SlotLoop.HoldAsync(spec.Layout, delay, _driver, cancellation));
            await Heartbeat.KeepAsync(_driver, TimeSpan.MaxValue, TimeProvider.System, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            await ParkAfterHoldAsync(cause: null);
        }
        catch (Exception failure)
        {
            await ParkAfterHoldAsync(failure);
            throw;
        }
    }

    public ValueTask DisposeAsync() => _driver.DisposeAsync();

    private async Task ParkAfterHoldAsync(Exception? cause)
    {
        try
        {
            await _driver.ParkAsync(CancellationToken.None);
        }
        catch (DeviceException failure)
        {
            throw new DeviceException(failure.Trouble, $"{(cause ?? failure).Message} {RunMessages.NotParked}", failure);
        }
    }

    private TimeSpan Drain(Duration? slot)
    {
        var drain = spec.DrainTime(slot);
        if (drain > WorthMentioning)
        {
            terminal.Warn($"The fibers need {drain.TotalSeconds:0.#} s to drain before any light is sent.");
        }

        return drain;
    }

    private sealed class ProgressFeed(ProgressBar bar) : RunObserver
    {
        public override void OnStart(Func<RunSummary> progress) =>
            bar.Follow(() => PlaceOf(progress()));

        private static (long, long) PlaceOf(RunSummary now) => (now.Slots, now.Arrived);
    }
}
