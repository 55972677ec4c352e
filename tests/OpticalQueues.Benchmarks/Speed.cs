using System.Diagnostics;
using OpticalQueues.Design;

namespace OpticalQueues.Benchmarks;

/// <summary>The slot loop against a bare C program. The two take turns, so that both meet the same machine.</summary>
internal static class Speed
{
    private const int Rounds = 5;
    private const string Bench = "--fibers 16 --limit 6";
    private const string Slots = "100000000";

    public static async Task MeasureAsync()
    {
        using var folder = new ScratchFolder();
        await ExecuteAsync("cc", "-O3", "-o", folder["baseline"], Path.Join(AppContext.BaseDirectory, "baseline.c"));
        await File.WriteAllTextAsync(folder["optq.json"], """{ "Benches": { "b": { "Fibers": 16, "Limit": 6 } } }""");
        using var daemon = OptqProcess.Serve(folder["data"], "--config", folder["optq.json"]);
        var server = await daemon.ReadServerAsync();

        Console.WriteLine($"Median of {Rounds} rounds.\nLoad  C baseline  optq run  Ratio  With --server  Ratio");
        await CompareAsync(folder["baseline"], server, "0.95");
        await CompareAsync(folder["baseline"], server, "1.2");
        await ComparePerHopAsync();
    }

    private static async Task CompareAsync(string baseline, string server, string load)
    {
        var delays = new FiberChoice { Fibers = 16, Limit = 6 }.Resolve().Delays;
        List<double> bare = [], here = [], there = [];
        for (var round = 0; round < Rounds; round++)
        {
            var clock = Stopwatch.StartNew();
            var said = await ExecuteAsync(baseline, [Slots, load, "6", .. delays.Select(delay => $"{delay}")]);
            bare.Add(clock.Elapsed.TotalSeconds);
            foreach (var (bench, times) in new[] { (Bench, here), ($"--server {server} --bench b", there) })
            {
                var run = await Measured.RunAsync($"{bench} --load {load} --slots {Slots}");
                times.Add(run.Seconds);
                CheckFailedException.ThrowUnless(
                    said.StartsWith($"arrived {run["arrived"]} ", StringComparison.Ordinal)
                        && said.Contains($" lost {run["overflow"]} wrong 0"),
                    $"The baseline said '{said}', but optq {run.Summary}");
            }
        }

        var (c, local, remote) = (Measured.Median(bare), Measured.Median(here), Measured.Median(there));
        Console.WriteLine($"{load,4}  {c,8:F2} s  {local,6:F2} s  {local / c,5:F2}  {remote,11:F2} s  {remote / c,5:F2}");
    }

    private static async Task ComparePerHopAsync()
    {
        string[] benches =
        [
            Bench,
            $"{Bench} --queue compressor",
            $"{Bench} --queue decompressor",
            $"{Bench} --queue compressor --topology cascade",
            $"{Bench} --queue decompressor --topology cascade",
            "--fibers 64 --limit 16",
        ];
        var costs = benches.ToDictionary(bench => bench, _ => new List<double>());
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var bench in benches)
            {
                var run = await Measured.RunAsync($"{bench} --load 0.95 --slots {Slots}");
                costs[bench].Add(1e9 * run.Seconds / run.Hops);
            }
        }

        Console.WriteLine("\nns a hop  Ratio  At load 0.95");
        foreach (var (bench, cost) in costs)
        {
            Console.WriteLine($"{Measured.Median(cost),8:F1}  {Measured.Median(cost) / Measured.Median(costs[Bench]),5:F2}  {bench}");
        }
    }

    private static async Task<string> ExecuteAsync(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        CheckFailedException.ThrowUnless(process.ExitCode == 0, $"{program} failed: {output}");
        return output.Trim();
    }
}
