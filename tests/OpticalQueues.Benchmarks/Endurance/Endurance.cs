using System.Diagnostics;
using System.Text.Json.Nodes;
using Grpc.Core;
using Grpc.Net.Client;
using OpticalQueues.Devices.Dicon;
using OpticalQueues.Devices.Polatis;
using OpticalQueues.Devices.PrawnDo;
using OpticalQueues.Devices.Twins;
using OpticalQueues.Protocol.V1;
using static OpticalQueues.Benchmarks.CheckFailedException;

namespace OpticalQueues.Benchmarks;

/// <summary>A daemon with 32 benches and 16 unruly clients, whose virtual devices come and go. It needs Linux.</summary>
internal static class Endurance
{
    private const int Benches = 32;
    private const int Clients = 16;

    public static async Task RunAsync(TimeSpan duration)
    {
        using var folder = new ScratchFolder();
        Func<Twin>[] kinds = [() => new PolatisTwin(), () => new DiconTwin(), () => new PrawnDoTwin()];
        TwinServer[] twins =
        [
            .. kinds.Select((twin, i) => TwinServer.OnPseudoTerminal(twin(), folder[$"port-{i}"])),
            .. kinds[..2].Select(twin => TwinServer.OnLoopback(twin())),
        ];
        try
        {
            await File.WriteAllTextAsync(folder["optq.json"], Configuration(twins).ToJsonString());
            using var daemon = OptqProcess.Serve(folder["data"], "--config", folder["optq.json"]);
            await ExerciseAsync(daemon, twins, duration);
        }
        finally
        {
            Array.ForEach(twins, twin => twin.Dispose());
        }
    }

    private static async Task ExerciseAsync(OptqProcess daemon, TwinServer[] twins, TimeSpan duration)
    {
        var server = new Uri(await daemon.ReadServerAsync());
        using var over = new CancellationTokenSource(duration);
        var clients = Enumerable.Range(0, Clients).Select(seed => new UnrulyClient(server, Benches, twins.Length, seed)).ToList();
        var usage = Usage.SampleAsync(daemon.Process, duration, over.Token);
        var unplugged = Task.WhenAll(twins.Select((twin, seed) => UnplugAsync(twin, new Random(seed), over.Token)));
        await Task.WhenAll(clients.Select(client => Task.Run(() => client.RunAsync(over.Token))));

        using var channel = GrpcChannel.ForAddress(server);
        await UntilAllIdleAsync(new(channel), (await unplugged).Sum());
        await CheckRecordsAsync(new(channel));
        Console.WriteLine(
            $"Clients: {string.Join(", ", clients.SelectMany(client => client.Deeds).CountBy(deed => deed).OrderBy(deed => deed.Key).Select(deed => $"{deed.Value} {deed.Key}"))}.");
        Usage.CheckFlat(await usage, duration);

        var clock = Stopwatch.StartNew();
        daemon.Signal(OptqProcess.Terminate);
        ThrowUnless(await daemon.ExitAsync() == 0, "The daemon did not exit with 0.");
        Console.WriteLine($"SIGTERM ended the daemon in {clock.Elapsed.TotalSeconds:F1} s.");
        var errors = (await daemon.Error).Split('\n').Where(line => line.Contains("Exception", StringComparison.Ordinal)).Take(5).ToList();
        ThrowUnless(errors.Count == 0, $"The daemon logged: {string.Join('\n', errors)}");
    }

    private static JsonObject Configuration(TwinServer[] twins)
    {
        string[] queues = ["mux", "compressor", "decompressor"];
        JsonNode Bench(int i) => i < twins.Length
            ? new JsonObject { ["Queue"] = queues[i % 3], ["Fibers"] = 5, ["Limit"] = 2, ["Slot"] = "100us", ["Device"] = twins[i].Device }
            : new JsonObject { ["Queue"] = queues[i % 3], ["Topology"] = i % 3 > 0 && i % 2 > 0 ? "cascade" : "crossbar", ["Fibers"] = i, ["Limit"] = 3 };
        return new() { ["Benches"] = new JsonObject(Enumerable.Range(0, Benches).Select(i => KeyValuePair.Create($"b{i}", (JsonNode?)Bench(i)))) };
    }

    private static async Task<int> UnplugAsync(TwinServer twin, Random random, CancellationToken over)
    {
        var times = 0;
        for (; !over.IsCancellationRequested; times++)
        {
            await Task.Delay(random.Next(4000, 12_000), over).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            twin.Unplug();
            await Task.Delay(random.Next(100, 3000), over).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            twin.Plug();
        }

        return times;
    }

    private static async Task UntilAllIdleAsync(BenchService.BenchServiceClient client, int unplugged)
    {
        Dictionary<string, Bench> benches = [];
        using var watch = client.WatchBenches(new(), deadline: DateTime.UtcNow.AddSeconds(90));
        try
        {
            await watch.ResponseStream.ReadAllAsync().FirstAsync(update =>
            {
                benches[update.Bench.Name] = update.Bench;
                return benches.Values.Count(bench => bench is { State: BenchState.Idle, Lease: null }) == Benches;
            });
        }
        catch (RpcException)
        {
            throw new CheckFailedException(
                $"Not every bench came back idle: {string.Join('\n', benches.Values.Where(bench => bench.State != BenchState.Idle))}");
        }

        Console.WriteLine($"All {Benches} benches are idle and free, after {unplugged} unpluggings.");
    }

    private static async Task CheckRecordsAsync(RunService.RunServiceClient client)
    {
        List<Run> runs = [];
        for (var request = new ListRunsRequest { PageSize = 1000 }; runs.Count == 0 || request.PageToken.Length > 0;)
        {
            var page = await client.ListRunsAsync(request);
            runs.AddRange(page.Runs);
            request.PageToken = page.NextPageToken;
            ThrowUnless(runs.Count > 0, "There were no runs.");
        }

        foreach (var run in runs)
        {
            var s = run.Summary;
            ThrowUnless(
                run.State != RunState.Running && s.Arrived == s.Delivered + s.Overflow + s.Inadmissible + s.Late + s.Fault,
                $"Packets are unaccounted for: {run}");
            ThrowUnless(s.MaxPasses <= run.Layout.Limit, $"A packet exceeded the limit: {run}");
            ThrowUnless(run.State != RunState.Completed || s.Fault == 0, $"A completed run has faults: {run}");
            ThrowUnless(run.State != RunState.Failed || run.Device != "emulator", $"A run failed on the emulator: {run}");
        }

        ThrowUnless(runs.Exists(run => run.State == RunState.Completed && run.Device != "emulator"), "No run completed on a device.");
        Console.WriteLine(
            $"{runs.Count:N0} runs ({string.Join(", ", runs.CountBy(run => run.State).Select(state => $"{state.Value:N0} {state.Key}"))}) " +
            $"with {runs.Sum(run => run.Summary.Arrived):N0} packets: each has one outcome, and none exceeded its limit.");
    }
}
