using Grpc.Core;
using Microsoft.Extensions.Logging;

namespace OpticalQueues.Controller.Benches;

/// <summary>Grants, renews and ends a bench's leases, and keeps the line of those who wait. Only the bench's worker calls it.</summary>
internal sealed class LeaseDesk : IDisposable
{
    private const int MostWaiting = 64;

    private readonly List<LeaseApplication> _line = [];
    private readonly Bench _bench;
    private readonly TimeProvider _time;
    private readonly ILogger _log;
    private readonly ITimer _lapse;

    public LeaseDesk(Bench bench, Mailbox mailbox, TimeProvider time, ILogger log)
    {
        (_bench, _time, _log) = (bench, time, log);
        _lapse = time.CreateTimer(_ => mailbox.Post(LookAtClockAsync), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    private Lease? Current => _bench.Status.Lease;

    /// <summary>Why a caller without the lease is refused. It names the holder and the time left, and never the lease.</summary>
    public static RpcException Taken(BenchStatus bench) => Refusals.NotNow(
        $"Bench {bench.Spec.Name} is {Tenancy(bench.Lease)}. Bear its lease, wait for one of your own, or take it by force.");

    /// <summary>Refuses a call unless it bears the bench's lease, or there is none and it bears none.</summary>
    public void Admit(string offered)
    {
        if (offered.Length > 0 && Current?.Is(offered) != true)
        {
            throw Refusals.NotNow(
                $"This lease has ended, or is not for bench {_bench.Name}, which is {Tenancy(Current)}. Acquire a new one.");
        }

        if (offered.Length == 0 && Current is not null)
        {
            throw Taken(_bench.Status);
        }
    }

    /// <summary>Grants an application, refuses it, or puts it in line.</summary>
    public async Task ApplyAsync(LeaseApplication application, bool force, bool waits)
    {
        if (force && Current is not null)
        {
            await EndAsync($"was taken by force by {application.Holder}");
        }

        _line.RemoveAll(waiting => waiting.Granted.Task.IsCompleted);
        if (Current is null)
        {
            _line.Insert(0, application);
            GrantNext();
        }
        else if (!waits)
        {
            throw Taken(_bench.Status);
        }
        else
        {
            _line.Add(_line.Count < MostWaiting
                ? application
                : throw Refusals.TooMuch($"{MostWaiting} callers already wait for bench {_bench.Name}. Try again later."));
        }
    }

    public Task RenewAsync(string offered, TimeSpan? ttl)
    {
        Admit(offered);
        Set(Current?.Renewed(ttl));
        return Task.CompletedTask;
    }

    public async Task ReleaseAsync(string offered, bool force)
    {
        if (!force)
        {
            Admit(offered);
        }

        if (Current is { } lease)
        {
            await EndAsync(lease.Is(offered) ? "was released" : "was ended by force");
            GrantNext();
        }
    }

    /// <summary>Ends a lease whose time is up. Every command does this first, so a lease is never honoured late.</summary>
    public async Task LapseIfDueAsync()
    {
        if (Current?.TimeLeft <= TimeSpan.Zero)
        {
            await EndAsync("lapsed");
            GrantNext();
        }
    }

    public void Dispose()
    {
        _lapse.Dispose();
        _line.ForEach(waiting => waiting.Granted.TrySetException(Refusals.ShuttingDown()));
    }

    private static string Tenancy(Lease? lease) =>
        lease is null ? "free" : $"leased to {lease.Holder} for another {Math.Max(1, Math.Ceiling(lease.TimeLeft.TotalSeconds))} s";

    private async Task LookAtClockAsync()
    {
        await LapseIfDueAsync();

        // A timer may fire a little early.
        Arm();
    }

    private async Task EndAsync(string how)
    {
        var holder = Current!.Holder;
        _log.LeaseEnded(_bench.Name, holder, how);
        if (_bench.Status.Run is { } run)
        {
            run.LostLease = true;
        }

        await _bench.TryParkAsync($"The lease of {holder} {how}.");
        Set(null);
    }

    private void GrantNext()
    {
        while (Current is null && _line is [var next, ..])
        {
            _line.RemoveAt(0);
            if (!next.Granted.Task.IsCompleted)
            {
                var lease = new Lease(next.Holder, next.Ttl, _time);
                Set(lease);
                if (!next.Granted.TrySetResult(lease))
                {
                    Set(null);
                }
            }
        }
    }

    private void Set(Lease? lease)
    {
        _bench.SetLease(lease);
        Arm();
    }

    private void Arm() => _lapse.Change(
        Current is { } lease
            ? TimeSpan.FromMilliseconds(Math.Max(1, Math.Ceiling(lease.TimeLeft.TotalMilliseconds)))
            : Timeout.InfiniteTimeSpan,
        Timeout.InfiniteTimeSpan);
}

/// <summary>A caller's wish for a lease. It withdraws by completing <see cref="Granted"/> itself.</summary>
internal sealed record LeaseApplication(string Holder, TimeSpan Ttl)
{
    public TaskCompletionSource<Lease> Granted { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}
