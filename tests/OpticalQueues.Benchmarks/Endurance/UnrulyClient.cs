using System.Net.Sockets;
using Grpc.Core;
using Grpc.Net.Client;
using OpticalQueues.Protocol.V1;

namespace OpticalQueues.Benchmarks;

/// <summary>Does one thing after another on random benches, each over a new connection. One time in three it stalls or vanishes.</summary>
internal sealed class UnrulyClient(Uri server, int benches, int devices, int seed)
{
    private readonly Random _random = new(seed);
    private Action? _cutConnection;

    /// <summary>What it has done.</summary>
    public List<string> Deeds { get; } = [];

    public async Task RunAsync(CancellationToken over)
    {
        while (!over.IsCancellationRequested)
        {
            using var channel = GrpcChannel.ForAddress(
                server, new() { HttpHandler = new SocketsHttpHandler { ConnectCallback = ConnectAsync }, DisposeHttpClient = true });
            var onDevice = _random.Next(4) == 0;
            var bench = $"b{(onDevice ? _random.Next(devices) : _random.Next(devices, benches))}";
            try
            {
                Deeds.Add(await ActAsync(channel, bench, onDevice));
            }
            catch (RpcException refusal) when (refusal is { StatusCode: StatusCode.FailedPrecondition or StatusCode.Unavailable or StatusCode.ResourceExhausted, Status.DebugException: null })
            {
                Deeds.Add("refused as busy or offline");
            }

            await Task.Delay(_random.Next(50, 400), CancellationToken.None);
        }
    }

    private Task<string> ActAsync(GrpcChannel channel, string bench, bool onDevice)
    {
        var client = new BenchService.BenchServiceClient(channel);
        var run = new StartRunRequest { Bench = bench, Synthetic = new() { Load = 0.95, Slots = onDevice ? 200 : 100_000, Seed = (ulong)_random.Next() } };
        return _random.Next(9) switch
        {
            0 when !onDevice => StallAsync(client, run),
            1 => VanishAsync(client, run, onDevice),
            2 => AbandonLeaseAsync(client, bench),
            3 when !onDevice => StreamAsync(client, bench),
            4 => ExportAsync(client, new(channel), run),
            _ => PlayAsync(client, run),
        };
    }

    private static async Task<string> PlayAsync(BenchService.BenchServiceClient client, StartRunRequest run)
    {
        await client.StartRunAsync(run);
        return "runs";
    }

    // An export fails unless it has the digest of the run.
    private static async Task<string> ExportAsync(
        BenchService.BenchServiceClient client, RunService.RunServiceClient runs, StartRunRequest run)
    {
        using var export = runs.ExportRun(new() { Id = (await client.StartRunAsync(run)).Run.Id, Files = { FileKind.Packets } });
        await export.ResponseStream.ReadAllAsync().CountAsync();
        return "exports";
    }

    private static async Task<string> StreamAsync(BenchService.BenchServiceClient client, string bench)
    {
        var asksDelay = (await client.GetBenchAsync(new() { Bench = bench })).Bench.Layout.Queue != QueueKind.Mux;
        using var call = await OpenAsync(client, new() { Bench = bench, Live = new() });
        var responses = call.ResponseStream.ReadAllAsync().ToListAsync();
        foreach (var slots in Enumerable.Range(0, 20_000).Select(slot => (long)slot).Chunk(1000))
        {
            var batch = new ArrivalBatch { Slots = { slots }, Delays = { asksDelay ? slots.Select(slot => slot % 7) : [] } };
            await call.RequestStream.WriteAsync(new() { Arrivals = batch }).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await call.RequestStream.CompleteAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var all = await responses;
        CheckFailedException.ThrowUnless(
            all.Sum(response => response.Packets?.Outcomes.Count ?? 0) == all[^1].Ended.Summary.Arrived,
            $"Outcomes are missing: {all[^1]}");
        return "live streams";
    }

    private async Task<string> StallAsync(BenchService.BenchServiceClient client, StartRunRequest run)
    {
        run.Synthetic.Slots = 1L << 60;
        using var watch = client.WatchBenches(new());
        using var call = await OpenAsync(client, run);
        await Task.Delay(_random.Next(500, 3000));
        return "stalls";
    }

    private async Task<string> VanishAsync(BenchService.BenchServiceClient client, StartRunRequest run, bool onDevice)
    {
        if (!onDevice)
        {
            (run.Timing, run.Slot) = (Timing.Paced, "10ms");
        }

        using var call = await OpenAsync(client, run);
        await Task.Delay(_random.Next(500));
        _cutConnection!();
        return "vanishings";
    }

    private async Task<string> AbandonLeaseAsync(BenchService.BenchServiceClient client, string bench)
    {
        var lease = (await client.AcquireLeaseAsync(new() { Bench = bench, Holder = $"client {seed}", Ttl = "1s", Wait = "1s" })).Lease;
        await client.HoldAsync(new() { Bench = bench, Lease = lease, Delay = _random.Next(10) });
        return "holds left to lapse";
    }

    private static async Task<AsyncDuplexStreamingCall<StreamRunRequest, StreamRunResponse>> OpenAsync(
        BenchService.BenchServiceClient client, StartRunRequest run)
    {
        var call = client.StreamRun();
        await call.RequestStream.WriteAsync(new() { Start = new() { Run = run, Outcomes = true } })
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await call.ResponseStream.MoveNext();
        return call;
    }

    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await socket.ConnectAsync(context.DnsEndPoint, cancellation);

        // A reset, with no goodbye.
        _cutConnection = () => socket.Close(timeout: 0);
        return new NetworkStream(socket, ownsSocket: true);
    }
}
