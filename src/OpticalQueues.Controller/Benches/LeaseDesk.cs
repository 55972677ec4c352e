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
        _lapse = time.CreateTimer(_ => PostCatchUp(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        bench.Changed += (old, status) =>
        {
            if (old.IsInUse && !status.IsInUse && _line.Count > 0)
            {
                PostCatchUp();
            }
        };

        void PostCatchUp()
        {
            var now = time.GetTimestamp();
            mailbox.Post(async () =>
            {
                await CatchUpAsync(now);

                // A timer may fire a little early.
                Arm();
            });
        }
    }

    private Lease? Current => _bench.Status.Lease;

    // A run or hold that began while the bench was free is somebody's too, and a lease must be of the whole bench.
    private bool IsFree => Current is null && !_bench.Status.IsInUse;

    /// <summary>Why a lease is not granted. Like every refusal here it names the holder and the time left, and never the lease.</summary>
    public static RpcException NotFree(BenchStatus bench) => Refusals.NotNow(
        $"Bench {bench.Spec.Name} is {(bench.Lease is null ? "in use by a caller with no lease" : Tenancy(bench.Lease))}. " +
        "Wait for it with --wait, or take it with --force.");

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
            throw Refusals.NotNow(
                $"Bench {_bench.Name} is {Tenancy(Current)}. If that is you, give the lease with --lease; if not, acquire one.");
        }
    }

    /// <summary>Grants an application, refuses it, or puts it in line.</summary>
    public async Task ApplyAsync(LeaseApplication application, bool force, bool waits)
    {
        if (force && Current is not null)
        {
            await EndAsync($"was taken by force by {application.Holder}");
        }
        else if (force && !IsFree)
        {
            await _bench.TryParkAsync($"The bench was taken by force by {application.Holder}.");
        }

        _line.RemoveAll(waiting => waiting.Granted.Task.IsCompleted);
        if (IsFree)
        {
            _line.Insert(0, application);
            GrantNext();
        }
        else if (!waits)
        {
            throw NotFree(_bench.Status);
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

    /// <summary>
    /// Ends a lease whose time was up at a moment, and serves the line. Every command does this first, as of when it was asked
    /// for: a lease is never honoured late, and a renewal that came in time is not lost by waiting behind a slow device.
    /// </summary>
    public async Task CatchUpAsync(long timestamp)
    {
        if (Current?.TimeLeftAt(timestamp) <= TimeSpan.Zero)
        {
            await EndAsync("lapsed");
        }

        GrantNext();
    }

    public void Dispose()
    {
        _lapse.Dispose();
        _line.ForEach(waiting => waiting.Granted.TrySetException(Refusals.ShuttingDown()));
    }

    private static string Tenancy(Lease? lease) =>
        lease is null ? "free" : $"leased to {lease.Holder} for another {Math.Max(1, Math.Ceiling(lease.TimeLeft.TotalSeconds))} s";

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
        while (IsFree && _line is [var next, ..])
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
