using OpticalQueues.Design;
using OpticalQueues.Switching;

namespace OpticalQueues.Traces.Tests;

public sealed class WriterTests
{
    // With a reach of 1, the second packet of slot 1 would wait 2 slots.
    private static readonly RunPlan Overflowing =
        new(Playing.Bench("1", 1), Reading.Of("0,0\n0,1\n1,0\n1,1\n4611686018427387903,1").Trace);

    [Fact]
    public async Task Packets_have_a_departure_and_passes_only_if_delivered() => Assert.Equal(
        """
        packet,arrival,input,delay,outcome,departure,passes
        0,0,0,0,delivered,0,0
        1,0,1,1,delivered,1,1
        2,1,0,1,delivered,2,1
        3,1,1,2,overflow,,
        4,4611686018427387903,1,0,delivered,4611686018427387903,0

        """,
        await Playing.WriteAsync(Overflowing, stream => new PacketsWriter(stream)));

    [Fact]
    public async Task Frames_are_listed_by_slot_and_input() => Assert.Equal(
        """
        slot,from,to
        0,in0,out
        0,in1,f1
        1,in0,f1
        1,in1,loss
        1,f1,out
        2,f1,out
        4611686018427387903,in1,out

        """,
        await Playing.WriteAsync(Overflowing, stream => new FramesWriter(stream)));

    [Theory]
    [InlineData(QueueKind.Mux, Topology.Crossbar, 1.1)]
    [InlineData(QueueKind.Mux, Topology.Crossbar, 0.05)]
    [InlineData(QueueKind.Compressor, Topology.Cascade, 0.3)]
    [InlineData(QueueKind.Decompressor, Topology.Cascade, 0.3)]
    public async Task The_bytes_do_not_depend_on_the_length_of_blocks(QueueKind queue, Topology topology, double load)
    {
        var plan = new RunPlan(Playing.Bench("1,2,3,6,10", 2, queue, topology), new SyntheticTraffic(load, 10_000));
        Func<Stream, RunObserver>[] writers =
        [
            stream => new PacketsWriter(stream),
            stream => new FramesWriter(stream),
            stream => new VcdWriter(stream, plan.Layout.Wiring, null),
        ];

        foreach (Func<Stream, RunObserver> writer in writers)
        {
            string whole = await Playing.WriteAsync(plan, writer);
            Assert.True(whole.Length > 4000);
            Assert.Equal(whole, await Playing.WriteAsync(plan, writer, blockLength: 1));
            Assert.Equal(whole, await Playing.WriteAsync(plan, writer, blockLength: 7));
        }
    }
}
