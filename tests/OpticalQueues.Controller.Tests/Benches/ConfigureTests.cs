using Grpc.Core;
using OpticalQueues.Protocol.V1;
using static OpticalQueues.Controller.Tests.Benches.Calls;

namespace OpticalQueues.Controller.Tests.Benches;

public class ConfigureTests
{
    [Fact]
    public async Task An_emulated_bench_can_be_redesigned_broken_and_reset()
    {
        await using var daemon = await TestDaemon.StartAsync();
        var original = (await daemon.GetAsync()).Layout;
        async Task<Layout> ConfigureAsync(ConfigureBenchRequest request) =>
            (await daemon.Benches.ConfigureBenchAsync(new(request) { Bench = "demo" })).Bench.Layout;
        async Task<long> FaultsAsync() => (await daemon.Benches.StartRunAsync(Synthetic(1000))).Run.Summary.Fault;

        Assert.Equal(4599, (await ConfigureAsync(new() { Choice = new() { Fibers = 16, Limit = 6 } })).Reach);
        Assert.Equal(
            126, (await ConfigureAsync(new() { Choice = new() { Delays = { Enumerable.Range(0, 16).Select(i => $"{1 << i}") } } })).Reach);
        Assert.Equal(
            6,
            (await ConfigureAsync(new() { Choice = new() { Limit = 2 }, Queue = QueueKind.Compressor, Topology = Topology.Cascade })).Reach);
        Assert.Equal(0, await FaultsAsync());
        Assert.Equal(["length:f1=2"], (await ConfigureAsync(new() { Faults = { "length:f1=2" } })).Faults);
        Assert.NotEqual(0, await FaultsAsync());
        Assert.Equal(original, (await daemon.Benches.ResetBenchAsync(new() { Bench = "demo" })).Bench.Layout);
        Assert.Equal(0, await FaultsAsync());
    }

    [Fact]
    public async Task A_refused_redesign_names_its_field_and_changes_nothing()
    {
        await using var daemon = await TestDaemon.StartAsync();
        var before = await daemon.GetAsync();
        async Task<string> FieldAsync(ConfigureBenchRequest request) =>
            (await RefusedAsync(StatusCode.InvalidArgument, daemon.Benches.ConfigureBenchAsync(new(request) { Bench = "demo" }))).Field();

        Assert.Equal("limit", await FieldAsync(new() { Choice = new() { Limit = 0 } }));
        Assert.Equal("delays", await FieldAsync(new() { Choice = new() { Delays = { "1", "2", "4", "6", "13" } } }));
        Assert.Equal("fibers", await FieldAsync(new() { Choice = new() { Fibers = 255 } }));
        Assert.Equal("queue", await FieldAsync(new() { Topology = Topology.Cascade }));
        Assert.Equal("faults", await FieldAsync(new() { Faults = { "dark:f9" } }));
        Assert.Equal(before, await daemon.GetAsync());
    }

    [Fact]
    public async Task A_real_bench_may_only_lower_its_limit_or_change_a_crossbars_queue()
    {
        await using var daemon = await TestDaemon.StartAsync("""
            { "Benches": {
              "matrix": { "Fibers": 4, "Limit": 2, "Slot": "1us", "Device": "polatis:/no/such/port-1" },
              "chain": { "Queue": "compressor", "Fibers": 4, "Limit": 2, "Slot": "1us", "Device": "prawndo:/no/such/port-2" } } }
            """);
        async Task<string> FieldAsync(ConfigureBenchRequest request, string bench = "matrix") =>
            (await RefusedAsync(StatusCode.InvalidArgument, daemon.Benches.ConfigureBenchAsync(new(request) { Bench = bench }))).Field();

        var lowered = await daemon.Benches.ConfigureBenchAsync(
            new() { Bench = "matrix", Queue = QueueKind.Decompressor, Choice = new() { Limit = 1 } });
        var restored = await daemon.Benches.ConfigureBenchAsync(new() { Bench = "matrix", Choice = new() { Limit = 2 } });

        Assert.Equal(
            (1, 2, QueueKind.Decompressor), (lowered.Bench.Layout.Limit, restored.Bench.Layout.Limit, restored.Bench.Layout.Queue));
        Assert.Equal("limit", await FieldAsync(new() { Choice = new() { Limit = 3 } }));
        Assert.Equal("fibers", await FieldAsync(new() { Choice = new() { Fibers = 3 } }));
        Assert.Equal("topology", await FieldAsync(new() { Topology = Topology.Cascade }));
        Assert.Equal("slot", await FieldAsync(new() { Slot = "2us" }));
        Assert.Equal("faults", await FieldAsync(new() { Faults = { "dark:f1" } }));
        Assert.Equal("queue", await FieldAsync(new() { Queue = QueueKind.Decompressor }, "chain"));
        await RefusedAsync(StatusCode.Unavailable, daemon.Benches.StartRunAsync(Synthetic(10, "matrix")), "offline", "/no/such/port-1");
    }

    [Fact]
    public async Task A_hold_lasts_until_the_bench_is_parked()
    {
        await using var daemon = await TestDaemon.StartAsync("""{ "Benches": { "demo": { "Delays": [1, 2, 3, 5, 6, 8], "Limit": 3 } } }""");

        await daemon.Benches.HoldAsync(new() { Bench = "demo", Delay = 1 });
        var held = (await daemon.Benches.HoldAsync(new() { Bench = "demo", Delay = 12 })).Bench;
        await RefusedAsync(StatusCode.InvalidArgument, daemon.Benches.HoldAsync(new() { Bench = "demo", Delay = 20 }), "Use 0 to 17");
        await RefusedAsync(StatusCode.InvalidArgument, daemon.Benches.HoldAsync(new() { Bench = "demo" }), "No delay");
        await RefusedAsync(StatusCode.FailedPrecondition, daemon.Benches.StartRunAsync(Synthetic(10)), "holding a delay of 12");
        var parked = (await daemon.Benches.ParkAsync(new() { Bench = "demo" })).Bench;

        Assert.Equal([1, 3, 6], held.Hold.Fibers);
        Assert.Equal((BenchState.Holding, BenchState.Idle, null), (held.State, parked.State, parked.Hold));
    }
}
