using Grpc.Core;
using Microsoft.Extensions.Hosting;
using OpticalQueues.Controller.Benches;
using OpticalQueues.Controller.Designs;
using OpticalQueues.Controller.Messages;
using OpticalQueues.Controller.Streams;
using OpticalQueues.Design;
using OpticalQueues.Protocol.V1;

namespace OpticalQueues.Controller.Services;

/// <summary>BenchService: it reads a request, hands it to the bench's worker, and words the answer.</summary>
internal sealed class BenchEndpoint(BenchRegistry benches, UploadBudget uploads, TimeProvider time, IHostApplicationLifetime lifetime)
    : BenchService.BenchServiceBase
{
    private static readonly TimeSpan DefaultTtl = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan ShortestTtl = TimeSpan.FromMilliseconds(100);

    public override Task<ListBenchesResponse> ListBenches(ListBenchesRequest request, ServerCallContext context) =>
        Task.FromResult(new ListBenchesResponse { Benches = { benches.All.Select(worker => worker.Status.ToMessage()) } });

    public override Task<GetBenchResponse> GetBench(GetBenchRequest request, ServerCallContext context) =>
        Task.FromResult(new GetBenchResponse { Bench = benches[request.Bench].Status.ToMessage() });

    public override async Task WatchBenches(
        WatchBenchesRequest request, IServerStreamWriter<WatchBenchesResponse> responseStream, ServerCallContext context)
    {
        using var watcher = new Watcher(request.Bench.Length == 0 ? benches.All : [benches[request.Bench]], time);
        using var over = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, lifetime.ApplicationStopping);
        try
        {
            while (true)
            {
                await responseStream.WriteAsync(await watcher.NextAsync(over.Token), context.CancellationToken);
            }
        }
        catch (OperationCanceledException) when (!context.CancellationToken.IsCancellationRequested)
        {
            throw Refusals.ShuttingDown();
        }
    }

    public override async Task<ConfigureBenchResponse> ConfigureBench(ConfigureBenchRequest request, ServerCallContext context)
    {
        var worker = benches[request.Bench];
        var redesign = new Redesign(
            request.Queue.ToQueueKind(),
            request.Topology.ToTopology(),
            request.Choice.ToChoice(),
            BenchSpec.ParseFaults(request.Faults),
            RequestFields.OptionalDuration(request.Slot, "slot"));
        var changed = await worker.CommandAsync(request.Lease, bench => bench.ConfigureAsync(redesign), context.CancellationToken);
        return new() { Bench = changed };
    }

    public override async Task<ResetBenchResponse> ResetBench(ResetBenchRequest request, ServerCallContext context) =>
        new() { Bench = await benches[request.Bench].CommandAsync(request.Lease, bench => bench.ResetAsync(), context.CancellationToken) };

    public override async Task<StartRunResponse> StartRun(StartRunRequest request, ServerCallContext context)
    {
        if (request.Live is not null)
        {
            throw new InvalidRequestException("live", "Live arrivals need a stream. Use StreamRun.");
        }

        var (worker, caller) = (benches[request.Bench], context.CancellationToken);
        using var intake = new RunIntake(request, uploads);
        var ticket = await worker.StartRunAsync(await intake.ToOrderAsync(worker.Status.Spec, caller), request.Lease, caller);
        intake.Dispose();
        using var vanishing = request.Detach ? default : caller.Register(ticket.Abandon);

        // The caller's own run is stopped if it vanishes, and that ends these waits.
        var started = await ticket.StartedAsync(CancellationToken.None);
        var run = request.Detach ? started : await ticket.Ended.WaitAsync(ticket.IsRepeat ? caller : default);
        return new() { Run = run, Warnings = { intake.Warnings } };
    }

    public override Task StreamRun(
        IAsyncStreamReader<StreamRunRequest> requestStream,
        IServerStreamWriter<StreamRunResponse> responseStream,
        ServerCallContext context) =>
        new RunStream(requestStream, responseStream).ServeAsync(benches, uploads, time, context.CancellationToken);

    public override async Task<StopRunResponse> StopRun(StopRunRequest request, ServerCallContext context)
    {
        var response = new StopRunResponse();
        await benches[request.Bench].CommandAsync(
            request.Lease,
            async bench => response.Run = await bench.StopRunAsync("A caller stopped it.", request.Run),
            context.CancellationToken);
        return response;
    }

    public override async Task<HoldResponse> Hold(HoldRequest request, ServerCallContext context)
    {
        var worker = benches[request.Bench];
        var delay = request.HasDelay ? request.Delay : throw new InvalidRequestException("delay", "No delay is given. Give it in slots.");
        return new() { Bench = await worker.CommandAsync(request.Lease, bench => bench.HoldAsync(delay), context.CancellationToken) };
    }

    public override async Task<ParkResponse> Park(ParkRequest request, ServerCallContext context) => new()
    {
        Bench = await benches[request.Bench].CommandAsync(
            request.Lease, bench => bench.ParkAsync("A caller parked the bench."), context.CancellationToken),
    };

    public override async Task<AcquireLeaseResponse> AcquireLease(AcquireLeaseRequest request, ServerCallContext context)
    {
        var worker = benches[request.Bench];
        var holder = RequestFields.Label(request.Holder, "holder") is { Length: > 0 } name ? name : "an unnamed caller";
        var application = new LeaseApplication(holder, RequestFields.OptionalTime(request.Ttl, "ttl", ShortestTtl) ?? DefaultTtl);
        var wait = RequestFields.OptionalTime(request.Wait, "wait", TimeSpan.Zero) ?? TimeSpan.Zero;
        var lease = await worker.AcquireAsync(application, request.Force, wait, context.CancellationToken);
        return new() { Lease = lease.Secret, Bench = worker.Status.ToMessage() };
    }

    public override async Task<RenewLeaseResponse> RenewLease(RenewLeaseRequest request, ServerCallContext context)
    {
        var (lease, ttl) = (RequiredLease(request.Lease), RequestFields.OptionalTime(request.Ttl, "ttl", ShortestTtl));
        return new() { Bench = await benches[request.Bench].LeasingAsync(desk => desk.RenewAsync(lease, ttl), context.CancellationToken) };
    }

    public override async Task<ReleaseLeaseResponse> ReleaseLease(ReleaseLeaseRequest request, ServerCallContext context)
    {
        var lease = request.Force ? request.Lease : RequiredLease(request.Lease);
        var worker = benches[request.Bench];
        return new() { Bench = await worker.LeasingAsync(desk => desk.ReleaseAsync(lease, request.Force), context.CancellationToken) };
    }

    private static string RequiredLease(string lease) =>
        lease.Length > 0 ? lease : throw new InvalidRequestException("lease", "No lease is given. Give the one that acquiring returned.");
}
