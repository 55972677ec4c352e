using OpticalQueues.Design;
using static OpticalQueues.Switching.Tests.Recording;

namespace OpticalQueues.Switching.Tests;

public class EmulatedFabricTests
{
    // Eight packets far apart, with the delays 0 to 7. On the fibers 1, 2 and 4 a delay's bits are its fibers.
    private static readonly Trace EachDelay = Trace.Of(Enumerable.Range(0, 8).Select(delay => Arrival.WithDelay(100_000 * delay, delay)));

    [Theory]
    [InlineData(Topology.Crossbar, "length:f2=3", new[] { 2, 3, 6, 7 })]
    [InlineData(Topology.Cascade, "length:f2=3", new[] { 2, 3, 6, 7 })]
    [InlineData(Topology.Crossbar, "length:f3=3", new[] { 4, 5, 6, 7 })]
    [InlineData(Topology.Crossbar, "length:f3=1000000000000", new[] { 4, 5, 6, 7 })]
    [InlineData(Topology.Crossbar, "dark:f1", new[] { 1, 3, 5, 7 })]
    [InlineData(Topology.Cascade, "dark:f1", new[] { 1, 3, 5, 7 })]
    [InlineData(Topology.Crossbar, "stuck:f1=f2", new[] { 1, 2, 5, 6 })]
    [InlineData(Topology.Crossbar, "stuck:in0=loss", new[] { 0, 1, 2, 3, 4, 5, 6, 7 })]
    [InlineData(Topology.Cascade, "stuck:s2=bar", new[] { 2, 3, 6, 7 })]
    [InlineData(Topology.Cascade, "stuck:s3=cross", new[] { 0, 1, 2, 3 })]
    public async Task A_fault_costs_exactly_the_packets_that_meet_it(Topology topology, string fault, int[] lost)
    {
        var run = await OfAsync(new RunPlan(Bench("1,2,4", 3, QueueKind.Compressor, topology), EachDelay), FabricFault.Parse(fault));

        Assert.Equal(
            Enumerable.Range(0, 8).Select(delay => lost.Contains(delay) ? Outcome.Fault : Outcome.Delivered),
            run.Packets.Select(p => p.Outcome));
        Assert.Equal((RunState.Completed, Evidence.Observed), (run.Summary.State, run.Summary.Evidence));
        Assert.Equal(fault, FabricFault.Parse(fault).ToString());
    }

    [Theory]
    [MemberData(nameof(QueueTests.Benches), MemberType = typeof(QueueTests))]
    public Task A_broken_fabric_gives_the_same_results_however_the_run_is_cut_into_blocks(QueueKind queue, Topology topology) =>
        Scenario.ForAllAsync(queue, topology, cases: 60, async (scenario, random) =>
        {
            var fiber = 1 + (int)random.Next((uint)scenario.Layout.Wiring.FiberCount);
            FabricFault fault = random.Next(3) switch
            {
                0 when topology == Topology.Cascade => new FabricFault.StuckSwitch(fiber, random.Next(2) == 0),
                0 => new FabricFault.StuckPort(Ports.OfFiber(fiber), (int)random.Next((uint)scenario.Layout.Wiring.PortCount)),
                _ => new FabricFault.WrongLength(fiber, 1 + random.Next(6)),
            };
            var plan = random.Next(2) == 0 ? scenario.Plan : await AsScheduleAsync(scenario);

            var whole = await OfAsync(plan, fault);
            var stepped = await OfAsync(plan with { Timing = Timing.Stepped }, fault);

            Assert.Null(whole.Summary.Error);
            Assert.Equal(whole.Packets, stepped.Packets);
            Assert.Equal(whole.Summary.Digest, stepped.Summary.Digest);
        });

    [Theory]
    [InlineData(Topology.Crossbar, "dark:f4", "Use 1 to 3")]
    [InlineData(Topology.Crossbar, "length:f1=0", "1 slot or more")]
    [InlineData(Topology.Crossbar, "stuck:s1=bar", "is a cascade's")]
    [InlineData(Topology.Cascade, "stuck:f1=out", "is a crossbar's")]
    [InlineData(Topology.Crossbar, "dim:f1", "is not a fault")]
    [InlineData(Topology.Crossbar, "dark:in0", "is not a fault")]
    public void A_fault_that_does_not_fit_is_refused(Topology topology, string fault, string words) => Assert.Contains(
        words,
        Assert.Throws<InvalidRequestException>(
            () => new EmulatedFabric(Bench("1,2,4", 3, QueueKind.Compressor, topology), FabricFault.Parse(fault))).Message);

    [Fact]
    public Task An_emulator_of_other_fibers_is_refused() => Assert.ThrowsAsync<InvalidRequestException>(
        () => new Recording().RunAsync(new RunPlan(Bench("1,2,4", 3), Flood(1)), new EmulatedFabric(Bench("1,2", 2))));

    private static async Task<RunPlan> AsScheduleAsync(Scenario scenario) =>
        new(scenario.Layout, Trace.Of(scenario.Arrivals.Select(arrival => Arrival.OnInput(arrival.Slot, arrival.Input))))
        {
            Schedule = Schedule.Of((await OfAsync(scenario.Plan)).Connections),
        };
}
