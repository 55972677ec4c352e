using System.Diagnostics;
using Grpc.Core;
using Grpc.Net.Client;
using OpticalQueues.Protocol.V1;

namespace OpticalQueues.Benchmarks;

/// <summary>What a caller on loopback gets from the daemon.</summary>
internal static class ControlPlane
{
    public static async Task MeasureAsync()
    {
        using var folder = new ScratchFolder();
        await File.WriteAllTextAsync(folder["two.json"], """{ "Benches": { "a": { "Fibers": 16, "Limit": 6 }, "b": { "Fibers": 16, "Limit": 6 } } }""");
        using var daemon = OptqProcess.Serve(folder["data"], "--config", folder["two.json"]);
        using var channel = GrpcChannel.ForAddress(await daemon.ReadServerAsync());
        var client = new BenchService.BenchServiceClient(channel);
        await client.StartRunAsync(new() { Bench = "b", Detach = true, Synthetic = new() { Load = 0.95, Slots = 1L << 60 } });
        await TimeCallAsync("GetBench", () => client.GetBenchAsync(new() { Bench = "a" }).ResponseAsync);
        await TimeCallAsync("Park, through the worker", () => client.ParkAsync(new() { Bench = "a" }).ResponseAsync);
        await client.StopRunAsync(new() { Bench = "b" });
        await TimeStreamAsync(client);
        await TimePacingAsync(client);
    }

    private static async Task TimeCallAsync(string name, Func<Task> call)
    {
        const int WarmUp = 20_000, Calls = 20_000;
        var times = new double[WarmUp + Calls];
        for (var i = 0; i < times.Length; i++)
        {
            var start = Stopwatch.GetTimestamp();
            await call();
            times[i] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }

        var sorted = times[WarmUp..].Order().ToArray();
        Console.WriteLine(
            $"{name}, while another bench runs flat out: median {sorted[Calls / 2]:F3} ms, 99% {sorted[Calls / 100 * 99]:F3} ms");
    }

    private static async Task TimeStreamAsync(BenchService.BenchServiceClient client)
    {
        const int Batch = 4096, Batches = 5000;
        var clock = Stopwatch.StartNew();
        using var call = client.StreamRun();
        await call.RequestStream.WriteAsync(new() { Start = new() { Run = new() { Bench = "a", Live = new() } } });
        var outcomes = call.ResponseStream.ReadAllAsync().Select(response => response.Packets?.Outcomes.Count ?? 0).SumAsync();
        var (random, slot) = (new Random(1), 0L);
        for (var sent = 0; sent < Batches; sent++)
        {
            var batch = new ArrivalBatch();
            for (var input = 0; batch.Slots.Count < Batch; slot += input, input ^= 1)
            {
                if (random.NextDouble() < 0.475)
                {
                    batch.Slots.Add(slot);
                    batch.Inputs.Add(input);
                }
            }

            slot++;
            await call.RequestStream.WriteAsync(new() { Arrivals = batch });
        }

        await call.RequestStream.CompleteAsync();
        CheckFailedException.ThrowUnless(await outcomes == Batch * Batches, "The stream did not give an outcome for each arrival.");
        Console.WriteLine(
            $"Two-way stream, in batches of {Batch}: {Batch * Batches / clock.Elapsed.TotalSeconds / 1e6:F1} million arrivals a second");
    }

    private static async Task TimePacingAsync(BenchService.BenchServiceClient client)
    {
        async Task<RunSummary> RunAsync(long slots) => (await client.StartRunAsync(
            new() { Bench = "a", Timing = Timing.Paced, Slot = "100us", Synthetic = new() { Load = 0.95, Slots = slots } })).Run.Summary;

        await RunAsync(20_000);
        var run = await RunAsync(200_000);
        var late = run.LatenessNs;
        Console.WriteLine(
            $"Paced, {run.Slots:N0} slots of 100 us: late by {late.P50 / 1e3:F1} us at the median, {late.P99 / 1e3:F1} at 99%, " +
            $"{late.P999 / 1e3:F1} at 99.9%, {late.Max / 1e3:F0} at most; {run.MissedSlots} missed");
    }
}
