using System.Text.Json.Nodes;
using OpticalQueues.Devices.Matrices;
using OpticalQueues.Devices.Polatis;
using OpticalQueues.Devices.PrawnDo;
using OpticalQueues.Devices.Twins;

namespace OpticalQueues.Cli.Tests;

/// <summary><c>optq</c> in a process of its own, driving a twin on a pseudo-terminal, and sent SIGTERM.</summary>
public sealed class DeviceSignalTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private TwinServer? _twin;
    private OptqProcess? _optq;

    private TwinServer Twin => _twin!;

    private bool IsParked =>
        Twin.Twin is MatrixTwin { Connections.Count: 0 } or PrawnDoTwin { Pins: 0b1111, Status: not RunStatus.Playing };

    public void Dispose()
    {
        _optq?.Dispose();
        _twin?.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_hold_keeps_the_port_to_itself_and_ends_parked_with_exit_0()
    {
        Start(new PolatisTwin(), "hold 4");
        Assert.Equal("[1,3]", (await NextJsonAsync())["fibers"]!.ToJsonString());
        Assert.False(IsParked);
        Assert.Contains("held by another process", (await Optq.RunAsync("probe", Twin.Device)).Error, StringComparison.Ordinal);

        Assert.Equal(0, await TerminateAsync());

        Assert.True(IsParked);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_run_ends_parked_with_its_summary_and_exit_1(bool sequencer)
    {
        Start(sequencer ? new PrawnDoTwin() : new PolatisTwin(), "run --load 0.9 --slots 20000");
        await Twin.UntilAsync(() => Twin.Twin is MatrixTwin { Connections.Count: > 0 } or PrawnDoTwin { Starts: 1 })
            .WaitAsync(TestDaemon.Patience);

        Assert.Equal(1, await TerminateAsync());

        JsonNode summary = await NextJsonAsync();
        Assert.Equal(("stopped", true), ((string?)summary["state"], IsParked));
        Assert.Equal((long)summary["arrived"]!, (long)summary["delivered"]! + (long)summary["fault"]!);
    }

    [Fact]
    public async Task A_hold_whose_switch_is_unplugged_exits_1_by_itself()
    {
        Start(new PolatisTwin(), "hold 4");
        await NextJsonAsync();

        Twin.Unplug();

        Assert.Equal(1, await _optq!.ExitAsync());
        Assert.Contains("unplugged", await _optq.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_daemon_parks_and_exits_0_even_if_the_switch_will_never_answer(bool dead)
    {
        Start(new PolatisTwin(), "serve --grpc 0 --http 0", "--data", _folder["data"]);
        string hold = $"hold 4 --bench table --server {(await NextJsonAsync())["grpc"]}";
        while ((await Optq.RunLineAsync(hold)).ExitCode != 0)
        {
            // The daemon does not wait long for its devices before it takes calls.
            Assert.False(_optq!.Process.HasExited);
        }

        Twin.Fail(dead ? TwinFault.Mute : TwinFault.None);

        Assert.Equal(0, await TerminateAsync());
        await Twin.UntilAsync(() => IsParked).WaitAsync(TestDaemon.Patience);
    }

    // No wait of the test's outlasts the deadline, so nothing here ends because an exchange timed out.
    private void Start(Twin twin, string line, params string[] more)
    {
        Assert.SkipUnless(PseudoTerminalPort.IsSupported, "This system has no pseudo-terminals.");
        _twin = TwinServer.OnPseudoTerminal(twin);
        string config = _folder["optq.json"];
        File.WriteAllText(config, $$"""
            { "Benches": { "table": {
                "Queue": "compressor", "Delays": [1, 2, 3], "Limit": 2, "Slot": "50ms",
                "Device": "{{Twin.Device}}", "DeviceSettings": { "Deadline": "10min" } } } }
            """);
        _optq = new OptqProcess([.. line.Split(' '), .. more, "--config", config, "--json"]);
    }

    private Task<JsonNode> NextJsonAsync() => _optq!.ReadJsonAsync();

    private Task<int> TerminateAsync()
    {
        _optq!.Signal(OptqProcess.Terminate);
        return _optq.ExitAsync();
    }
}
