using OpticalQueues.Design;
using static OpticalQueues.Switching.Tests.Recording;

namespace OpticalQueues.Switching.Tests;

public class GuardTests
{
    [Fact]
    public async Task A_router_that_takes_one_fiber_too_many_is_stopped_before_the_driver_sees_that_frame()
    {
        var device = new MockSwitch();

        // The router believes in limit 3, and gives a delay of 7 the fibers 1, 2 and 4; the bench's queue would refuse it.
        var options = new RunOptions { Router = _ => new Delaying(new Router(Bench("1,2,4", 3, QueueKind.Compressor)), 7) };
        var run = await new Recording().RunAsync(
            new RunPlan(Bench("1,2,4", 2, QueueKind.Compressor), Trace.Of([Arrival.WithDelay(0, 6)])), device.Driver, options);

        Assert.Equal(RunState.Failed, run.Summary.State);
        Assert.Contains("Slot 3: packet 0 would enter fiber 3 (f3) from f2 for pass 3, over the limit of 2", run.Summary.Error!.Message);
        Assert.Equal(["0: in0>f1", "1: f1>f2", "2:", "park"], device.Calls);
        Assert.Equal(Outcome.Fault, run.Packets.Single().Outcome);
    }

    [Fact]
    public async Task A_decompressor_routed_in_ascending_order_is_stopped_at_its_collision()
    {
        var options = new RunOptions { Router = layout => new Router(new BenchLayout(QueueKind.Compressor, layout.Delays, layout.Limit)) };
        var plan = new RunPlan(
            Bench("1,2,4", 3, QueueKind.Decompressor),
            Trace.Of([Arrival.WithDelay(0, 5), Arrival.WithDelay(1, 6), Arrival.WithDelay(20, 3), Arrival.WithDelay(21, 6)]));

        var run = await new Recording().RunAsync(plan, options: options);

        Assert.Contains("Slot 21", run.Summary.Error!.Message);
        Assert.Contains("collide at fiber 2", run.Summary.Error.Message);
    }

    [Fact]
    public async Task A_router_that_keeps_the_limit_but_not_the_delay_makes_faults_even_on_a_device()
    {
        var layout = Bench("1,2,4", 3, QueueKind.Compressor);
        var options = new RunOptions { Router = _ => new Delaying(new Router(layout), 2) };

        var run = await new Recording().RunAsync(
            new RunPlan(layout, Trace.Of([Arrival.WithDelay(0, 3)])), new MockSwitch().Driver, options);

        Assert.Equal((Outcome.Fault, Evidence.Predicted), (run.Packets.Single().Outcome, run.Summary.Evidence));
    }

    [Theory]
    [InlineData("0", "0 in0 f1; 3 f1 f1; 6 f1 f2; 11 f2 out", "Slot 6: packet 0 would enter fiber 2 (f2) from f1 for pass 3")]
    [InlineData("0 3", "0 in0 f1; 3 f1 f2; 3 in0 f2; 8 f2 out", "Slot 3: packet 0 from f1 and packet 1 from in0 would collide at fiber 2 (f2)")]
    [InlineData("0 3", "0 in0 f1; 3 f1 out; 3 in0 out", "Slot 3: packet 0 from f1 and packet 1 from in0 would collide at out")]
    [InlineData("0", "0 in0 f2; 4 f2 out", "Slot 5: packet 0 is at f2, which the frame leaves unconnected")]
    [InlineData("0 90000", "0 in0 out", "Slot 90000: packet 1 is at in0")]
    [InlineData("0", "0 in0 out; 0 f1 out", "Slot 0: in0 and f1 are both connected to out")]
    [InlineData("0", "0 in0 out; 90000 f1 f2; 90000 f2 f2", "Slot 90000: f1 and f2 are both connected to fiber 2")]
    [InlineData("0", "0 in0 out; 0 in0 f1", "Slot 0 uses the input in0 twice")]
    [InlineData("0", "0 in0 f3", "the bench's fibers are f1 to f2")]
    [InlineData("0 1", "0 in0 f2; 1 in0 f1; 4 f1 f1; 5 f2 f2; 7 f1 f1; 10 f2 f2", "Slot 7: packet 1")]
    public async Task A_bad_schedule_is_refused_at_its_first_fault_before_any_frame(string arrivals, string schedule, string words)
    {
        var device = new MockSwitch();

        var refusal = await Assert.ThrowsAsync<InvalidRequestException>(
            () => new Recording().RunAsync(Scheduled(Bench("3,5", 2), arrivals, schedule), device.Driver));

        Assert.Contains(words, refusal.Message);
        Assert.Empty(device.Calls);
    }

    [Theory]
    [InlineData("0", "0 in0 f2; 5 f2 f1; 8 f1 out", "Slot 5: packet 0 cannot go from f2 to fiber 1")]
    [InlineData("0", "0 in0 f1; 3 f1 loss", "Slot 3: packet 0 cannot go from f1 to loss")]
    [InlineData("0 3", "0 in0 f1; 3 in0 f2; 3 f1 out; 8 f2 out", "Slot 3: packet 0 cannot go from f1 to out")]
    public async Task A_schedule_that_a_cascade_cannot_make_is_refused(string arrivals, string schedule, string words)
    {
        var plan = Scheduled(Bench("3,5", 2, topology: Topology.Cascade), arrivals, schedule);

        Assert.Contains(words, (await Assert.ThrowsAsync<InvalidRequestException>(() => OfAsync(plan))).Message);
    }

    [Theory]
    [InlineData(Topology.Crossbar)]
    [InlineData(Topology.Cascade)]
    public async Task A_good_schedule_plays_on_any_delays_and_its_dark_connections_are_not_sent(Topology topology)
    {
        var plan = Scheduled(
            Bench("3,5", 2, topology: topology), "0 1 2", "0 in0 f1; 1 in0 loss; 2 in0 out; 3 f1 f1; 4 f2 f2; 6 f1 out; 50 f1 f2");

        var run = await OfAsync(plan);

        Assert.Equal(
            [new(0, 0, 6, Outcome.Delivered, 6, 2), new(1, 0, null, Outcome.Overflow, null, null), new Row(2, 0, 0, Outcome.Delivered, 2, 0)],
            run.Packets);
        Assert.Equal([0, 1, 2, 3, 6], run.Connections.Select(connection => connection.Slot));
        Assert.Equal(7, run.Summary.Slots);
    }

    [Fact]
    public Task The_guard_agrees_with_a_plain_check_on_frames_with_one_random_change() =>
        Scenario.ForAllAsync(QueueKind.Mux, Topology.Crossbar, cases: 200, async (scenario, random) =>
        {
            var frames = (await OfAsync(scenario.Plan)).Connections;
            var index = (int)random.Next((uint)frames.Count);
            frames[index] = frames[index] with { To = (int)random.Next((uint)scenario.Layout.Wiring.PortCount) };

            var refusal = await Record.ExceptionAsync(() => new Recording().RunAsync(
                scenario.Plan with { Schedule = Schedule.Of(frames) }, options: new() { BlockLength = scenario.BlockLength }));

            var expected = FirstBadSlot(scenario, frames);
            Assert.Equal(expected is null, refusal is null);
            Assert.Contains(expected is null ? "" : $"Slot {expected}:", refusal?.Message ?? "");
        });

    [Fact]
    public void A_guard_refuses_to_skip_a_slot_with_light_and_then_refuses_everything()
    {
        var wiring = Bench("3,5", 2).Wiring;
        var (guard, block) = (new Guard(wiring, 2), new FrameBlock(wiring, 1));
        block.Begin(0, 1, new[] { Arrival.OnInput(0, 0) }, 0);
        block.Table.Connect(0, 0, Ports.OfFiber(1));
        guard.Check(block);

        block.Begin(4, 1, default, 1);
        Assert.Throws<GuardRefusalException>(() => guard.Check(block));
        block.Begin(1, 1, default, 1);
        Assert.Throws<GuardRefusalException>(() => guard.Check(block));
    }

    [Theory]
    [InlineData(0, 2, 2, 3, 3, 4, 4, 0)]
    [InlineData(0, 2, 2, 3, 3, 2, 4, 0)]
    [InlineData(0, 0, 2, 3, 3, 2, 4, 4)]
    public void A_standing_frame_with_too_many_fibers_or_a_loop_is_refused(params int[] ports) => Assert.Throws<GuardRefusalException>(
        () => new Guard(Bench("1,2,4", 2).Wiring, 2).CheckStanding([.. ports.Chunk(2).Select(pair => (pair[0], pair[1]))]));

    internal static RunPlan Scheduled(BenchLayout layout, string arrivals, string schedule) =>
        new(layout, Trace.Of(arrivals.Split(' ').Select(slot => Arrival.OnInput(Number(slot), 0))))
        {
            Schedule = Schedule.Of(schedule.Split("; ").Select(row => row.Split(' '))
                .Select(cells => new Connection(Number(cells[0]), Ports.ParseInput(cells[1])!.Value, Ports.ParseOutput(cells[2])!.Value))),
        };

    private static long Number(string text) => long.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private static long? FirstBadSlot(Scenario scenario, List<Connection> connections)
    {
        var frames = connections.ToLookup(connection => connection.Slot);
        var passesAt = scenario.Arrivals.ToDictionary(arrival => (arrival.Slot, Port: arrival.Input), _ => 0);
        for (var slot = 0L; slot < connections[^1].Slot + 1000; slot++)
        {
            var frame = frames[slot].ToDictionary(connection => connection.From, connection => connection.To);
            foreach (var port in Enumerable.Range(0, scenario.Layout.Wiring.PortCount).Where(port => passesAt.ContainsKey((slot, port))))
            {
                if (!frame.TryGetValue(port, out var to) || (to >= 2 && passesAt[(slot, port)] == scenario.Layout.Limit))
                {
                    return slot;
                }

                if (to >= 2)
                {
                    passesAt[(slot + scenario.Layout.Wiring.Delays[to - 2], to)] = passesAt[(slot, port)] + 1;
                }
            }

            if (frame.Values.Distinct().Count() < frame.Count)
            {
                return slot;
            }
        }

        return null;
    }

    /// <summary>Routes every packet by one delay, whatever the queue said.</summary>
    private sealed class Delaying(IRouter inner, long delay) : IRouter
    {
        public long NextSlot => inner.NextSlot;

        public void Route(FrameBlock block, ReadOnlySpan<Packet> packets) =>
            inner.Route(block, [.. packets.ToArray().Select(packet => new Packet(packet.Arrival, packet.Input, delay, Outcome.Delivered))]);
    }
}
