using Grpc.Net.Client;
using OpticalQueues.Protocol.V1;

namespace OpticalQueues.Cli.Tests.Runs;

public sealed class SignalTests : IDisposable
{
    private const string Endless = "--load 2 --slots 1000 --timing paced --slot 3600s --json";

    private readonly ScratchFolder _folder = new();

    public SignalTests() => Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task SIGTERM_parks_and_exits_0_even_with_callers_that_never_read()
    {
        using var daemon = OptqProcess.Serve(_folder["data"]);
        using var channel = GrpcChannel.ForAddress(await daemon.ReadServerAsync());
        var benches = new BenchService.BenchServiceClient(channel);
        using var watch = benches.WatchBenches(new());
        using var run = benches.StreamRun();
        await run.RequestStream.WriteAsync(
            new() { Start = new() { Outcomes = true, Run = new() { Bench = "demo", Synthetic = new() { Load = 1, Slots = 1L << 60 } } } });
        using var progress = benches.WatchBenches(new());
        while (await progress.ResponseStream.MoveNext(default) && !(progress.ResponseStream.Current.Bench.Run?.Summary.Arrived > 500_000))
        {
        }

        daemon.Signal(OptqProcess.Terminate);

        Assert.Equal(0, await daemon.ExitAsync());
        Assert.Contains("Bench demo is parked for shutdown", await daemon.Error);
        Assert.DoesNotContain("Exception", await daemon.Error);
    }

    [Theory]
    [InlineData(OptqProcess.Interrupt)]
    [InlineData(OptqProcess.Terminate)]
    public async Task A_signal_to_a_client_stops_its_run_and_it_still_gets_its_results(int signal)
    {
        await using var daemon = await TestDaemon.StartAsync();
        using var client = new OptqProcess([.. $"run --server {daemon.Url} --bench demo {Endless} --packets".Split(' '), _folder["p.csv"]]);
        await daemon.UntilAsync("demo", bench => bench.Run?.Summary.Arrived == 2);

        client.Signal(signal);

        Assert.Equal(("stopped", 1), ((string?)(await client.ReadJsonAsync())["state"], await client.ExitAsync()));
        Assert.Equal(3, File.ReadLines(_folder["p.csv"]).Count());
    }

    [Fact]
    public async Task A_killed_client_leaves_the_bench_idle()
    {
        await using var daemon = await TestDaemon.StartAsync();
        using (new OptqProcess($"run --server {daemon.Url} --bench demo {Endless}".Split(' ')))
        {
            await daemon.UntilAsync("demo", bench => bench.Run?.State == RunState.Running);
        }

        Assert.Equal(RunState.Stopped, (await daemon.UntilAsync("demo", bench => bench.State == BenchState.Idle)).Run.State);
    }

    [Fact]
    public async Task A_client_whose_daemon_shuts_down_still_gets_its_results()
    {
        await using var daemon = await TestDaemon.StartAsync();
        var running = Optq.RunLineAsync($"run --server {daemon.Url} --bench demo {Endless} --packets", _folder["p.csv"]);
        await daemon.UntilAsync("demo", bench => bench.Run?.Summary.Arrived == 2);

        await daemon.Daemon.DisposeAsync();

        Assert.Equal((1, "The daemon shut down."), ((await running).ExitCode, (string?)(await running).Json["reason"]));
        Assert.Equal(3, File.ReadLines(_folder["p.csv"]).Count());
    }

    [Fact]
    public async Task A_hold_with_no_daemon_stays_until_a_signal_and_exits_0()
    {
        using var hold = new OptqProcess("hold 12 --delays 1,2,3,5,6,8 --limit 3 --json".Split(' '));
        Assert.Equal("[1,3,6]", (await hold.ReadJsonAsync())["fibers"]!.ToJsonString());

        hold.Signal(OptqProcess.Terminate);

        Assert.Equal((0, "optq: Parked.\n"), (await hold.ExitAsync(), await hold.Error));
    }
}
