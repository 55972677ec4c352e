using System.Text.Json.Nodes;
using Grpc.Core;
using OpticalQueues.Devices.Dicon;
using OpticalQueues.Devices.Matrices;
using OpticalQueues.Devices.Polatis;
using OpticalQueues.Devices.PrawnDo;
using OpticalQueues.Devices.Twins;
using OpticalQueues.Protocol.V1;

namespace OpticalQueues.Controller.Tests.Devices;

/// <summary>A daemon whose bench is a twin, on a pseudo-terminal where there are any. The fibers are 1, 2 and 3 slots long.</summary>
public sealed class DeviceBenchTests
{
    private const string Name = "table";

    public static TheoryData<string> Kinds => ["polatis", "dicon", "prawndo"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task The_daemon_starts_with_the_device_absent_serves_its_other_bench_and_takes_the_device_up(string kind)
    {
        using TwinServer twin = Serve(kind);
        twin.Unplug();
        await using TestDaemon daemon = await StartAsync(twin);

        Bench absent = await daemon.UntilAsync(Name, bench => bench.Reason.Length > 0);
        var refusal = await Assert.ThrowsAsync<RpcException>(async () => await daemon.Benches.HoldAsync(new() { Bench = Name, Delay = 1 }));
        Run other = await RunAsync(daemon, slots: 100, bench: "other");
        twin.Plug();
        Bench present = await daemon.UntilAsync(Name, bench => bench.State == BenchState.Idle);

        Assert.Equal((BenchState.Offline, StatusCode.Unavailable, RunState.Completed), (absent.State, refusal.StatusCode, other.State));
        Assert.Contains(twin.Address, absent.Reason, StringComparison.Ordinal);
        Assert.StartsWith(kind, present.DeviceIdentity, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(("", true), (present.Reason, IsParked(twin)));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Unplugged_mid_run_the_bench_is_offline_with_every_packet_accounted_for_and_comes_back_parked(string kind)
    {
        using TwinServer twin = Serve(kind);
        await using TestDaemon daemon = await IdleAsync(twin);

        Task<Run> running = RunAsync(daemon, slots: 10_000);
        await twin.UntilAsync(() => twin.Twin is MatrixTwin { Connections.Count: > 1 } or PrawnDoTwin { Starts: 1 });
        twin.Unplug();
        Run run = await running;
        Bench away = (await daemon.Benches.GetBenchAsync(new() { Bench = Name })).Bench;
        twin.Plug();
        await daemon.UntilAsync(Name, bench => bench.State == BenchState.Idle);

        Assert.Equal((RunState.Failed, BenchState.Offline), (run.State, away.State));
        Assert.Contains("unplugged", run.Reason, StringComparison.Ordinal);
        Assert.Contains(twin.Address, away.Reason, StringComparison.Ordinal);
        Assert.NotEqual(0, run.Summary.Fault);
        Assert.Equal(run.Summary.Arrived, run.Summary.Delivered + run.Summary.Fault);
        Assert.True(IsParked(twin));

        (twin.Twin as PrawnDoTwin)?.TriggerAfter = TimeSpan.Zero;
        Run next = await RunAsync(daemon, slots: 10);
        Assert.Equal((RunState.Completed, Evidence.Predicted), (next.State, next.Summary.Evidence));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task The_heartbeat_finds_a_garbling_device_and_the_hold_is_ended(string kind)
    {
        using TwinServer twin = Serve(kind);
        await using TestDaemon daemon = await IdleAsync(twin);
        await daemon.Benches.HoldAsync(new() { Bench = Name, Delay = 4 });

        twin.Fail(TwinFault.Garble);
        Bench faulted = await daemon.UntilAsync(Name, bench => bench.State != BenchState.Holding);
        await twin.UntilAsync(() => IsParked(twin));

        Assert.Equal((BenchState.Faulted, null), (faulted.State, faulted.Hold));
        Assert.Contains(@"\x", faulted.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_stranger_keeps_the_bench_faulted_until_it_leaves()
    {
        var matrix = new PolatisTwin();
        matrix.Force(9, 17);
        using var twin = TwinServer.OnLoopback(matrix);
        await using TestDaemon daemon = await StartAsync(twin);

        Bench faulted = await daemon.UntilAsync(Name, bench => bench.State == BenchState.Faulted);
        Assert.Contains("input 9, which is not this bench's", faulted.Reason, StringComparison.Ordinal);
        Assert.Equal(17, matrix.Connections[9]);

        matrix.Disconnect(9);
        await daemon.UntilAsync(Name, bench => bench.State == BenchState.Idle);
    }

    [Theory]
    [InlineData("polatis", "1>19 3>21 5>17")]
    [InlineData("dicon", "1>3 3>5 5>1")]
    [InlineData("prawndo", "1010")]
    public async Task Hold_sets_the_switch_until_park_or_shutdown(string kind, string expected)
    {
        using TwinServer twin = Serve(kind);
        await using (TestDaemon daemon = await IdleAsync(twin))
        {
            Bench holding = (await daemon.Benches.HoldAsync(new() { Bench = Name, Delay = 4 })).Bench;
            Assert.Equal((BenchState.Holding, expected), (holding.State, StateOf(twin)));
            Assert.Equal([1, 3], holding.Hold.Fibers);

            Bench parked = (await daemon.Benches.ParkAsync(new() { Bench = Name })).Bench;
            Assert.Equal((BenchState.Idle, true), (parked.State, IsParked(twin)));

            await daemon.Benches.HoldAsync(new() { Bench = Name, Delay = 4 });
        }

        await twin.UntilAsync(() => IsParked(twin));
    }

    private static TwinServer Serve(string kind)
    {
        Twin twin = kind switch { "polatis" => new PolatisTwin(), "dicon" => new DiconTwin(size: 5), _ => new PrawnDoTwin() };
        return PseudoTerminalPort.IsSupported ? TwinServer.OnPseudoTerminal(twin) : TwinServer.OnLoopback(twin);
    }

    private static string StateOf(TwinServer server) => server.Twin is MatrixTwin matrix
        ? string.Join(' ', matrix.Connections.Select(pair => $"{pair.Key}>{pair.Value}"))
        : $"{((PrawnDoTwin)server.Twin).Pins:b4}";

    private static bool IsParked(TwinServer server) => StateOf(server) is "" or "1111";

    // The deadline is long so that a busy machine is not taken for a silent device. The trigger keeps a run waiting.
    private static Task<TestDaemon> StartAsync(TwinServer twin) => TestDaemon.StartAsync($$"""
        { "Benches": {
            "other": { "Fibers": 4, "Limit": 2 },
            "{{Name}}": {
                "Queue": "decompressor", "Delays": [1, 2, 3], "Limit": 2, "Slot": "100ns",
                "Device": {{JsonValue.Create(twin.Device).ToJsonString()}},
                "DeviceSettings": { "Deadline": "1min" {{(twin.Twin is PrawnDoTwin ? ", \"Trigger\": true" : "")}} } } } }
        """);

    private static async Task<TestDaemon> IdleAsync(TwinServer twin)
    {
        TestDaemon daemon = await StartAsync(twin);
        await daemon.UntilAsync(Name, bench => bench.State == BenchState.Idle);
        return daemon;
    }

    private static async Task<Run> RunAsync(TestDaemon daemon, long slots, string bench = Name) =>
        (await daemon.Benches.StartRunAsync(new() { Bench = bench, Synthetic = new() { Load = 0.9, Slots = slots } })).Run;
}
