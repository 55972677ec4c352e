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
    public static void CheckFlat(List<Usage> samples, TimeSpan duration)
    {
        Check("Threads", usage => usage.Threads, second => (1.1 * second) + 8);
        Check("File handles", usage => usage.Handles, second => (1.1 * second) + 8);

        // The heap climbs to its working size of about 500 MB over the first minutes, so a short run can only show a runaway.
        Check("Memory in MB", usage => usage.Megabytes, second => duration >= TimeSpan.FromMinutes(5) ? (1.1 * second) + 100 : 1000);

        void Check(string name, Func<Usage, double> of, Func<double, double> most)
        {
            var quarters = samples.Chunk((samples.Count + 3) / 4).Select(quarter => Measured.Median([.. quarter.Select(of)])).ToList();
            Console.WriteLine($"{name}, median of each quarter: {string.Join(", ", quarters.Select(value => $"{value:F0}"))}");
            CheckFailedException.ThrowUnless(quarters[^1] <= most(quarters[1]), $"{name} grew past {most(quarters[1]):F0}.");
        }
    }
}
