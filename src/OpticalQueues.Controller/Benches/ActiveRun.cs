using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using Google.Protobuf.WellKnownTypes;
using OpticalQueues.Controller.Messages;
using OpticalQueues.Controller.Store;
using OpticalQueues.Switching;
using V1 = OpticalQueues.Protocol.V1;

namespace OpticalQueues.Controller.Benches;

/// <summary>One of the daemon's runs, from its start until its record is closed. Any thread may read it or tell it to stop.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Callers may stop a run that has ended, and its token source holds no timer.")]
internal sealed class ActiveRun : RunObserver
{
    private readonly TaskCompletionSource _started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<V1.Run> _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource _stop = new();
    private readonly V1.Run _header;
    private readonly RunPlan _plan;
    private readonly long _moved;
    private readonly RunStore _store;
    private readonly TimeProvider _time;
    private readonly Action _onStart;
    private RunRecording? _recording;
    private volatile Func<RunSummary>? _progress;
    private string? _stopReason;

    public ActiveRun(V1.Run header, RunPlan plan, long moved, RunStore store, TimeProvider time, Action onStart)
    {
        (_header, _plan, _moved, _store, _time, _onStart) = (header, plan, moved, store, time, onStart);
        header.Id = RandomNumberGenerator.GetHexString(12, lowercase: true);
        header.StartTime = Timestamp.FromDateTimeOffset(time.GetUtcNow());
    }

    public string Id => _header.Id;

    /// <summary>What was known of it before it started.</summary>
    public V1.Run Header => _header;

    /// <summary>
    /// Completes when the run has been accepted and recorded, or has failed first. It throws the refusal of a refused run.
    /// </summary>
    public Task Started => _started.Task;

    /// <summary>Completes when the bench has parked, the record is closed and the bench is free again.</summary>
    public Task<V1.Run> Ended => _ended.Task;

    public CancellationToken Stopping => _stop.Token;

    /// <summary>Whether it was stopped because its lease ended.</summary>
    public bool LostLease { get; set; }

    /// <summary>Why it failed, once it has.</summary>
    public Exception? Error { get; private set; }

    /// <summary>The run as it stands, or null while it is still being checked.</summary>
    public V1.Run? ToMessage() =>
        Ended.IsCompletedSuccessfully ? Ended.Result : _progress is { } progress ? _header.With(progress(), _moved) : null;

    public void Stop(string reason)
    {
        if (Interlocked.CompareExchange(ref _stopReason, reason, null) is null)
        {
            _stop.Cancel();
        }
    }

    public override void OnStart(Func<RunSummary> progress)
    {
        _recording = _store.Begin(_header.With(progress(), _moved), _plan);
        _progress = progress;
        _onStart();
        _started.SetResult();
    }

    public override void OnPackets(long first, ReadOnlySpan<Packet> packets) => _recording?.OnPackets(first, packets);

    /// <summary>Closes the record. A run whose record cannot be closed has failed, for nobody could fetch its results.</summary>
    public V1.Run Record(RunSummary summary)
    {
        Error = summary.Error;
        var run = _header.With(summary, _moved);
        run.EndTime = Timestamp.FromDateTimeOffset(_time.GetUtcNow());
        run.Reason = summary.State == RunState.Stopped ? $"{_stopReason} {run.Reason}".Trim() : run.Reason;
        for (var tries = 0; tries < 2; tries++)
        {
            try
            {
                _recording?.Finish(run);
                break;
            }
            catch (IOException failure)
            {
                (run.State, run.Reason) = (V1.RunState.Failed, failure.Message);
            }
        }

        return run;
    }

    public void Announce(V1.Run ended)
    {
        _ended.SetResult(ended);
        _started.TrySetResult();
    }

    public void Refuse(Exception refusal)
    {
        _started.TrySetException(refusal);
        _ended.SetException(refusal);
    }
}
