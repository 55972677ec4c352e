using System.Text.Json.Nodes;

namespace OpticalQueues.Cli.Tests.Designs;

public sealed class SizeCommandTests
{
    // Each run loses thousands of packets. They go in bursts, so the share is good to a few percent.
    [Theory]
    [InlineData("0.9", 0.01)]
    [InlineData("1.0", 0.015)]
    [InlineData("1.1", 0.095)]
    public async Task The_emulator_loses_what_was_predicted_and_misses_the_target_with_a_fiber_fewer(string load, double target)
    {
        JsonObject size = (await Optq.RunLineAsync($"size --load {load} --loss {target} --limit 2 --json")).Json;
        int fibers = (int)size["fibers"]!;

        Assert.InRange(await MeasuredLossAsync(fibers) / (double)size["loss"]!, 0.9, 1.1);
        Assert.InRange(await MeasuredLossAsync(fibers - 1), target, 1);

        async Task<double> MeasuredLossAsync(int count)
        {
            JsonObject run = (await Optq.RunLineAsync($"run --fibers {count} --limit 2 --load {load} --slots 1e6 --json")).Json;
            Assert.InRange((long)run["overflow"]!, 3_000, long.MaxValue);
            return (double)run["overflow"]! / (double)run["arrived"]!;
        }
    }
}
