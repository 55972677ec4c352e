using CsCheck;
using OpticalQueues.Design;

namespace OpticalQueues.Switching.Tests;

/// <summary>A random bench of its queue's class, and arrivals of which some overflow or break the queue's rule.</summary>
internal sealed record Scenario(BenchLayout Layout, long Reach, Arrival[] Arrivals, int BlockLength)
{
    public RunPlan Plan => new(Layout, Trace.Of(Arrivals));

    /// <summary>Checks a property on the same cases in every run.</summary>
    public static async Task ForAllAsync(QueueKind queue, Topology topology, int cases, Func<Scenario, PCG, Task> check)
    {
        var random = new PCG(1, 20_26);
        var scenarios = Gen.Select(Gen.Double.Unit.Array[0, 8], Gen.Int[1, 5], Gen.Int[0, 4].Select(i => new[] { 1, 2, 7, 64, 8192 }[i]))
            .Select((shares, limit, block) => Make(queue, topology, shares, limit, block, random));
        for (var i = 0; i < cases; i++)
        {
            var scenario = scenarios.Generate(random, null, out _);
            try
            {
                await check(scenario, random);
            }
            catch (Xunit.Sdk.XunitException failure)
            {
                Assert.Fail(
                    $"Case {i}, delays {scenario.Layout.Delays}, limit {scenario.Layout.Limit}, blocks of {scenario.BlockLength}: " +
                    $"{failure.Message}");
            }
        }
    }

    private static Scenario Make(QueueKind queue, Topology topology, double[] shares, int limit, int block, PCG random)
    {
        List<long> delays = [1];
        foreach (var share in shares)
        {
            var (least, most) = queue == QueueKind.Mux ? (delays[^1], 2 * delays[^1]) : (1, delays.Sum() + 1);
            delays.Add(least + (long)Math.Round(Math.Sqrt(share) * (most - least)));
        }

        var reach = IdealQueue.Reach(delays, limit);
        List<Arrival> arrivals = [];
        var (busy, delay) = (40 + random.Next(60), 0L);
        for (long slot = random.Next(3), left = 300; left > 0; left--, slot += random.Next(40) == 0 ? 1 + random.Next(3 * (uint)reach + 1) : 1)
        {
            if (queue == QueueKind.Mux)
            {
                arrivals.AddRange(Enumerable.Range(0, 2).Where(_ => random.Next(100) < busy).Select(input => Arrival.OnInput(slot, input)));
            }
            else if (random.Next(100) < 40 + busy)
            {
                delay = random.Next(6) == 0 ? random.Next((uint)reach + 3) : delay + (random.Next(4) == 0 ? 1 : 0);
                arrivals.Add(
                    queue == QueueKind.Compressor && random.Next(3) > 0 ? Arrival.OnInput(slot, 0) : Arrival.WithDelay(slot, delay));
            }
        }

        return new(Recording.Bench(string.Join(',', delays), limit, queue, topology), reach, [.. arrivals], block);
    }
}
