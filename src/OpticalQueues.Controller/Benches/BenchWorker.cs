using Microsoft.Extensions.Hosting;
using V1 = OpticalQueues.Protocol.V1;

namespace OpticalQueues.Controller.Benches;

/// <summary>The hosted worker of one bench, and the only way to it. One bench's trouble never delays another's worker.</summary>
internal sealed class BenchWorker : BackgroundService
{
    private readonly CancellationTokenSource _stopping = new();
    private readonly BenchServices _services;
    private readonly Mailbox _mailbox;
    private readonly Bench _bench;
    private readonly LeaseDesk _leases;

    public BenchWorker(BenchSpec spec, BenchServices services)
    {
        _services = services;
        _mailbox = new Mailbox(spec.Name);
        _bench = new Bench(spec, _mailbox, services, _stopping.Token);
        _leases = new LeaseDesk(_bench, _mailbox, services.Time, services.Log);
    }

    /// <inheritdoc cref="Bench.Changed"/>
    public event Action<BenchStatus, BenchStatus>? Changed
    {
        add => _bench.Changed += value;
        remove => _bench.Changed -= value;
    }

    public string Name => _bench.Name;

    public BenchStatus Status => _bench.Status;

    public Task FirstTry => _bench.FirstTry;

    /// <summary>Does a command for a caller who bears the bench's lease, or none if it is free. Returns the bench afterwards.</summary>
    public Task<V1.Bench> CommandAsync(string lease, Func<Bench, Task> command, CancellationToken cancellation) => AskAsync(
        async () =>
        {
            _leases.Admit(lease);
            await command(_bench);
            return Status.ToMessage();
        },
        cancellation);

    public Task<RunTicket> StartRunAsync(RunOrder order, string lease, CancellationToken cancellation) => AskAsync(
        () =>
        {
            if (_bench.FindRepeat(order) is not { } ticket)
            {
                _leases.Admit(lease);
                ticket = _bench.StartRun(order);
            }

            return Task.FromResult(ticket);
        },
        cancellation);

    /// <summary>Takes a lease, waiting in line for at most <paramref name="wait"/>.</summary>
    public async Task<Lease> AcquireAsync(LeaseApplication application, bool force, TimeSpan wait, CancellationToken cancellation)
    {
        await LeasingAsync(desk => desk.ApplyAsync(application, force, waits: wait > TimeSpan.Zero), cancellation);
        using var patience = new CancellationTokenSource(wait, _services.Time);
        using var onTimeout = patience.Token.Register(() => application.Granted.TrySetException(LeaseDesk.NotFree(Status)));
        using var onCancel = cancellation.Register(() => application.Granted.TrySetCanceled(cancellation));
        return await application.Granted.Task;
    }

    public Task<V1.Bench> LeasingAsync(Func<LeaseDesk, Task> command, CancellationToken cancellation) => AskAsync(
        async () =>
        {
            await command(_leases);
            return Status.ToMessage();
        },
        cancellation);

    public override void Dispose()
    {
        base.Dispose();
        _leases.Dispose();
        _stopping.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using (stoppingToken.Register(_stopping.Cancel))
        {
            _bench.Open();
            await _mailbox.ServeAsync(failure => _services.Log.Unexpected(Name, failure), _stopping.Token);
        }

        _leases.Dispose();
        await _bench.CloseAsync();
    }

    private Task<T> AskAsync<T>(Func<Task<T>> command, CancellationToken cancellation)
    {
        var asked = _services.Time.GetTimestamp();
        return _mailbox.AskAsync(
            async () =>
            {
                await _leases.CatchUpAsync(asked);
                return await command();
            },
            cancellation);
    }
}
