using System.Text;
using OpticalQueues.Design;
using OpticalQueues.Switching;

namespace OpticalQueues.Traces.Tests;

/// <summary>Plays runs on the emulator, to get what the writers make of them.</summary>
internal static class Playing
{
    public static BenchLayout Bench(string delays, int limit, QueueKind queue =
        QueueKind.Mux, Topology topology = Topology.Crossbar) =>
        new(queue, FiberDelays.Parse(delays), limit, topology);

    public static async Task<string> WriteAsync(RunPlan plan, Func<Stream, RunObserver> writer, int blockLength = 8192)
    {
        var stream = new MemoryStream();
        await using var emulator = new EmulatedFabric(plan.Layout);
        await emulator.ConnectAsync(default);
        RunSummary summary =
            await SlotLoop.RunAsync(plan, emulator, new RunOptions { Observers = [writer(stream)], BlockLength = blockLength });
        Assert.Null(summary.Error);
        Assert.True(stream.CanWrite);
        return Encoding.ASCII.GetString(stream.ToArray());
    }
}
