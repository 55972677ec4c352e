using System.Diagnostics;

namespace OpticalQueues.Benchmarks;

/// <summary>What a process holds at one moment.</summary>
internal sealed record Usage(double Megabytes, int Threads, int Handles)
{
    private const int Samples = 200;

    public static async Task<List<Usage>> SampleAsync(Process process, TimeSpan duration, CancellationToken over)
    {
        List<Usage> samples = [];
        while (!over.IsCancellationRequested)
        {
            process.Refresh();
            samples.Add(
                new(process.WorkingSet64 / 1e6, process.Threads.Count, Directory.GetFileSystemEntries($"/proc/{process.Id}/fd").Length));
            await Task.Delay(duration / Samples, over).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return samples;
    }

    /// <summary>Compares the last quarter's median with the second's, since the first is spent warming up.</summary>
    public static void CheckFlat(List<Usage> samples)
    {
        (string Name, Func<Usage, double> Of, double Slack)[] kinds =
            [("Memory in MB", usage => usage.Megabytes, 100), ("Threads", usage => usage.Threads, 8), ("File handles", usage => usage.Handles, 8)];
        foreach (var (name, of, slack) in kinds)
        {
            var quarters = samples.Chunk((samples.Count + 3) / 4).Select(quarter => Measured.Median([.. quarter.Select(of)])).ToList();
            Console.WriteLine($"{name}, median of each quarter: {string.Join(", ", quarters.Select(value => $"{value:F0}"))}");
            CheckFailedException.ThrowUnless(quarters[^1] <= (1.1 * quarters[1]) + slack, $"{name} grew.");
        }
    }
}
