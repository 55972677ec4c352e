using OpticalQueues.Design;
using static OpticalQueues.Switching.Tests.Recording;

namespace OpticalQueues.Switching.Tests;

public class TrafficTests
{
    // The counts are those of the C baseline beside the benchmarks, run as: baseline 1000000 LOAD 3 1 2 3 6 10 14 28 46
    [Theory]
    [InlineData(1.2, 1199115, 199059)]
    [InlineData(0.95, 949136, 0)]
    public async Task A_multiplexer_draws_and_loses_the_same_packets_as_the_C_baseline(double load, long arrived, long lost)
    {
        var layout = Bench("1,2,3,6,10,14,28,46", 3);

        var summary = await SlotLoop.RunAsync(new RunPlan(layout, new SyntheticTraffic(load, 1_000_000)), new EmulatedFabric(layout));

        Assert.Equal((arrived, lost), (summary.Arrived, summary.Overflow));
    }

    [Theory]
    [InlineData(2.0, 1000L, 2000)]
    [InlineData(0.0, 1L << 62, 0)]
    [InlineData(1.0, 0L, 0)]
    public async Task The_ends_of_the_range_of_loads_are_exact(double load, long slots, long arrived) =>
        Assert.Equal(arrived, (await OfAsync(new RunPlan(Optimal(4, 2), new SyntheticTraffic(load, slots)))).Summary.Arrived);

    [Theory]
    [InlineData(QueueKind.Compressor, 1.0)]
    [InlineData(QueueKind.Compressor, 0.1)]
    [InlineData(QueueKind.Decompressor, 1.0)]
    [InlineData(QueueKind.Decompressor, 0.1)]
    public async Task Bursts_are_admissible_cover_every_delay_and_stay_within_the_load(QueueKind queue, double load)
    {
        var run = await OfAsync(new RunPlan(Optimal(8, 3, queue), new SyntheticTraffic(load, 50_000)));

        Assert.All(run.Packets, packet => Assert.Equal(Outcome.Delivered, packet.Outcome));
        Assert.Equal(Enumerable.Range(0, 64), run.Packets.Select(packet => (int)packet.Delay!).Distinct().Order());
        Assert.InRange(run.Packets.Count, load * 50_000 / 5, load * 50_000);
        Assert.InRange(run.Packets[^1].Arrival, 0, 49_999);
    }

    [Fact]
    public async Task Another_seed_gives_other_arrivals()
    {
        async Task<string> DigestAsync(ulong seed) =>
            (await OfAsync(new RunPlan(Optimal(4, 2), new SyntheticTraffic(1, 100, seed)))).Summary.Digest;

        Assert.Equal(await DigestAsync(7), await DigestAsync(7));
        Assert.NotEqual(await DigestAsync(7), await DigestAsync(8));
    }

    [Theory]
    [InlineData(QueueKind.Mux, 2.1)]
    [InlineData(QueueKind.Mux, double.NaN)]
    [InlineData(QueueKind.Compressor, 1.1)]
    public async Task A_load_out_of_range_is_refused(QueueKind queue, double load) => Assert.Equal(
        "load",
        (await Assert.ThrowsAsync<InvalidRequestException>(() => OfAsync(new RunPlan(Optimal(4, 2, queue), new SyntheticTraffic(load, 1))))).Field);

    [Fact]
    public async Task A_trace_that_does_not_suit_its_queue_is_refused()
    {
        async Task<string> RefusalAsync(QueueKind queue, params Arrival[] arrivals) =>
            (await Assert.ThrowsAsync<InvalidRequestException>(() => OfAsync(new RunPlan(Optimal(4, 2, queue), Trace.Of(arrivals))))).Message;

        Assert.Contains(
            "input 1 in slot 4", await RefusalAsync(QueueKind.Mux, Arrival.OnInput(4, 1), Arrival.OnInput(0, 0), Arrival.OnInput(4, 1)));
        Assert.Contains("asks for a delay", await RefusalAsync(QueueKind.Mux, Arrival.WithDelay(4, 1)));
        Assert.Contains("only input 0", await RefusalAsync(QueueKind.Compressor, Arrival.OnInput(4, 1)));
        Assert.Contains("asks for no delay", await RefusalAsync(QueueKind.Decompressor, Arrival.OnInput(4, 0)));
    }

    [Theory]
    [InlineData(-1L, 0)]
    [InlineData(1L << 62, 0)]
    [InlineData(0L, 2)]
    public void An_arrival_out_of_range_cannot_be_made(long slot, int input) =>
        Assert.Throws<InvalidRequestException>(() => Arrival.OnInput(slot, input));
}
