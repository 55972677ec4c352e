using Grpc.Core;
using OpticalQueues.Controller.Messages;
using OpticalQueues.Design;
using OpticalQueues.Switching;
using V1 = OpticalQueues.Protocol.V1;

namespace OpticalQueues.Controller.Benches;

// The running state: the driver is lent to the slot loop, and the worker stays free for other commands.
internal sealed partial class Bench
{
    private Task<RunSummary>? _loop;

    /// <summary>The run that an earlier request with this id started, if any.</summary>
    public RunTicket? FindRepeat(RunOrder order)
    {
        var active = Status.Run?.Header.RequestId == order.RequestId ? Status.Run : null;
        if (order.RequestId.Length == 0 || (active?.Header ?? _services.Store.FindByRequestId(order.RequestId)) is not { } first)
        {
            return null;
        }

        return first.Bench.Equals(Name, StringComparison.OrdinalIgnoreCase) && order.CouldHaveStarted(first)
            ? new RunTicket(active, active?.Ended ?? Task.FromResult(first), IsRepeat: true)
            : throw new RpcException(new Status(
                StatusCode.AlreadyExists, $"The request id already started another run, {first.Id} on bench {first.Bench}. Use a new id."));
    }

    public RunTicket StartRun(RunOrder order)
    {
        RequireIdle(Status);
        var plan = order.PlanFor(Status.Spec);
        var header = RunMessages.Header(Status.Spec, Status.Identity, plan, plan.Timing ?? _driver.Timings[0]);
        header.RequestId = order.RequestId;
        var run = new ActiveRun(
            header, plan, order.Moved, _services.Store, _services.Time, onStart: () => Post(() => AnnounceStart(header.Id)));
        var options = new RunOptions
        {
            Observers = [run, .. order.Observers(plan, run.Stopping)],
            Time = _services.Time,
            Drain = DrainLeft(plan.Slot),
        };

        Status = Status with { State = V1.BenchState.Running, Run = run };
        _loop = SlotLoop.RunAsync(plan, _driver, options, run.Stopping);
        _loop.ContinueWith(_ => _mailbox.Post(() => Status.Run == run ? FinishRunAsync(run) : Task.CompletedTask), TaskScheduler.Default);
        return new RunTicket(run, run.Ended, IsRepeat: false);
    }

    /// <summary>Stops the run, or only the one with an id, and returns it as it ended.</summary>
    public async Task<V1.Run?> StopRunAsync(string reason, string id)
    {
        if (Status.Run is not { } run || (id.Length > 0 && id != run.Id))
        {
            return null;
        }

        run.Stop(reason);
        await FinishRunAsync(run);
        return run.ToMessage();
    }

    private void AnnounceStart(string id)
    {
        _services.Log.RunStarted(Name, id);

        // The status is the same, but its run now has a summary for watchers to see.
        Changed?.Invoke(Status, Status);
    }

    // Callers hear of the end only once the bench is free, so that their next call does not find it busy.
    private async Task FinishRunAsync(ActiveRun run)
    {
        RunSummary summary;
        V1.Run ended;
        try
        {
            summary = await _loop!;
            ended = run.Record(summary);
        }
        catch (Exception refusal)
        {
            if (refusal is not InvalidRequestException)
            {
                _services.Log.Unexpected(Name, refusal);
            }

            Status = Status with { State = V1.BenchState.Idle, Run = null };
            run.Refuse(refusal);
            return;
        }
        finally
        {
            _loop = null;
        }

        _parkedAt = _services.Time.GetTimestamp();
        _services.Log.RunEnded(Name, ended.Id, ended.State, summary.Delivered, summary.Arrived, ended.Reason);
        var idle = Status with { State = V1.BenchState.Idle, Run = null, LastRun = ended };
        if ((summary.Error as DeviceException ?? summary.ParkError) is { } trouble)
        {
            LoseDevice(trouble, idle);
        }
        else
        {
            Status = idle;
        }

        run.Announce(ended);
    }
}
