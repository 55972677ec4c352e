using OpticalQueues.Devices;
using OpticalQueues.Switching;
using V1 = OpticalQueues.Protocol.V1;

namespace OpticalQueues.Controller.Benches;

// The offline and faulted states: the driver is lent to a task that connects it again, however long that takes.
internal sealed partial class Bench
{
    // A switch with one stuck port parks well enough. Without this it would be idle again before anybody saw the fault.
    private static readonly TimeSpan ShortestFault = TimeSpan.FromSeconds(2);

    private readonly TaskCompletionSource _tried = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task _connecting = Task.CompletedTask;
    private ITimer? _heartbeat;

    /// <summary>Completes when the first try to connect is over, however it went.</summary>
    public Task FirstTry => _tried.Task;

    public void Open()
    {
        if (_driver is not EmulatedFabric)
        {
            _heartbeat = _services.Time.CreateTimer(_ => _mailbox.Post(BeatAsync), null, Heartbeat.Interval, Timeout.InfiniteTimeSpan);
        }

        _connecting = ConnectAsync(notBefore: TimeSpan.Zero);
    }

    public async Task CloseAsync()
    {
        _heartbeat?.Dispose();
        await TryParkAsync("The daemon shut down.");
        if (Status.IsConnected)
        {
            _services.Log.ParkedForShutdown(Name);
        }

        await _connecting;
        await _driver.DisposeAsync();
    }

    private async Task BeatAsync()
    {
        try
        {
            // During a run the slot loop keeps the heartbeat.
            if (Status.State is V1.BenchState.Idle or V1.BenchState.Holding)
            {
                await TryDeviceAsync(() => _driver.CheckAsync(_stopping).AsTask());
            }
        }
        finally
        {
            _heartbeat?.Change(Heartbeat.Interval, Timeout.InfiniteTimeSpan);
        }
    }

    private async Task UsingDeviceAsync(Func<Task> use)
    {
        await TryDeviceAsync(use);
        RequireConnected(Status);
    }

    private async Task<Exception?> TryDeviceAsync(Func<Task> use)
    {
        try
        {
            await use();
            return null;
        }
        catch (Exception trouble) when (trouble is not OperationCanceledException || !_stopping.IsCancellationRequested)
        {
            LoseDevice(trouble, Status);
            return trouble;
        }
    }

    private void LoseDevice(Exception trouble, BenchStatus status)
    {
        Show(trouble, status);

        // Connecting parks, which is how a bench parks on any error.
        _connecting = ConnectAsync(Status.State == V1.BenchState.Faulted ? ShortestFault : TimeSpan.Zero);
    }

    private void Show(Exception trouble, BenchStatus status)
    {
        var state = trouble is DeviceException { Trouble: DeviceTrouble.Offline } ? V1.BenchState.Offline : V1.BenchState.Faulted;
        if (status.State != state || status.Reason != trouble.Message)
        {
            _services.Log.Troubled(Name, state, trouble.Message);
            Status = status with { State = state, Reason = trouble.Message, Hold = null };
        }

        _tried.TrySetResult();
    }

    private async Task ConnectAsync(TimeSpan notBefore)
    {
        // Opening a port can block, and the worker must not.
        await Task.Yield();
        try
        {
            var shown = Task.Delay(notBefore, _services.Time, _stopping);
            var identity = await new Reconnector(_services.Time).ConnectAsync(_driver, Report, _stopping);
            await shown;
            Post(() =>
            {
                _parkedAt = _services.Time.GetTimestamp();
                _services.Log.Connected(Name, identity);
                Status = Status with { State = V1.BenchState.Idle, Reason = "", Identity = identity };
                _tried.TrySetResult();
            });
        }
        catch (OperationCanceledException) when (_stopping.IsCancellationRequested)
        {
        }
        catch (Exception unexpected)
        {
            _services.Log.Unexpected(Name, unexpected);
            Report(unexpected);
            await Task.Delay(ShortestFault, _services.Time, _stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Post(() => _connecting = ConnectAsync(TimeSpan.Zero));
        }

        void Report(Exception trouble) => Post(() => Show(trouble, Status));
    }
}
