using System.Diagnostics;
using Grpc.Net.Client;
using OpticalQueues.Protocol.V1;

namespace OpticalQueues.Benchmarks;

/// <summary>How time and memory grow with slots, rows, gaps and benches.</summary>
internal static class Scale
{
    private const string Bench = "--fibers 16 --limit 6";

    public static async Task MeasureAsync()
    {
        using var folder = new ScratchFolder();
        var rows = Enumerable.Range(0, 10_000_000).Select(row => $"{row * 21L / 20},{row % 2}").ToArray();
        await File.WriteAllLinesAsync(folder["sorted.csv"], rows.Prepend("slot,input"));
        new Random(1).Shuffle(rows);
        await File.WriteAllLinesAsync(folder["shuffled.csv"], rows.Prepend("slot,input"));
        await File.WriteAllLinesAsync(folder["flood.csv"], Enumerable.Range(0, 10_000_000).Select(row => $"{row / 2},{row % 2}"));
        await File.WriteAllTextAsync(folder["apart.csv"], "slot,input\n0,0\n1000000000000000,0\n");

        Console.WriteLine("  Time  Peak memory");
        Print("10^8 slots at load 0.95", await Measured.RunAsync($"{Bench} --load 0.95 --slots 1e8"));
        Print("10^9 slots at load 0.95", await Measured.RunAsync($"{Bench} --load 0.95 --slots 1e9"));
        Print("10 million rows", await Measured.RunAsync($"{Bench} --trace", folder["sorted.csv"]));
        Print(
            "10 million rows, shuffled, with --packets",
            await Measured.RunAsync($"{Bench} --trace", folder["shuffled.csv"], "--packets", folder["p.csv"]));
        Print(
            "10 million rows, 5 million in flight on 64 fibers",
            await Measured.RunAsync("--fibers 64 --limit 16 --trace", folder["flood.csv"]));
        Print("two packets 10^15 slots apart", await Measured.RunAsync($"{Bench} --trace", folder["apart.csv"]));
        await CompareTwoBenchesAsync(folder);
    }

    private static void Print(string what, Measured run) =>
        Console.WriteLine($"{run.Seconds,5:F2} s  {run.PeakBytes / 1e6,7:F0} MB  {what}");

    private static async Task CompareTwoBenchesAsync(ScratchFolder folder)
    {
        await File.WriteAllTextAsync(folder["optq.json"], """{ "Benches": { "a": { "Fibers": 16, "Limit": 6 }, "b": { "Fibers": 16, "Limit": 6 } } }""");
        using var daemon = OptqProcess.Serve(folder["data"], "--config", folder["optq.json"]);
        using var channel = GrpcChannel.ForAddress(await daemon.ReadServerAsync());
        var client = new BenchService.BenchServiceClient(channel);

        async Task<(double Seconds, double Cores)> RunAsync(params string[] benches)
        {
            var (clock, before) = (Stopwatch.StartNew(), daemon.Process.TotalProcessorTime);
            await Task.WhenAll(benches.Select(bench =>
                client.StartRunAsync(new() { Bench = bench, Synthetic = new() { Load = 0.95, Slots = 100_000_000 } }).ResponseAsync));
            return (clock.Elapsed.TotalSeconds, (daemon.Process.TotalProcessorTime - before) / clock.Elapsed);
        }

        await RunAsync("a");
        var (one, two) = (await RunAsync("a"), await RunAsync("a", "b"));
        Console.WriteLine(
            $"\n10^8 slots on one bench: {one.Seconds:F2} s on {one.Cores:F2} cores. On each of two: " +
            $"{two.Seconds:F2} s on {two.Cores:F2} cores.");
    }
}
