using System.Net;
using System.Net.Sockets;
using OpticalQueues.Protocol.V1;

namespace OpticalQueues.Cli.Tests.Runs;

public sealed class DaemonCommandTests : IAsyncLifetime
{
    private const string Endless = "--load 2 --slots 1000 --timing paced --slot 3600s";

    private readonly ScratchFolder _folder = new();
    private TestDaemon _daemon = null!;

    private string Demo => $"--server {_daemon.Url} --bench demo";

    public async ValueTask InitializeAsync() => _daemon = await TestDaemon.StartAsync();

    public async ValueTask DisposeAsync()
    {
        await _daemon.DisposeAsync();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_detached_run_outlives_its_command_until_the_bench_is_parked()
    {
        var started = await Optq.RunLineAsync($"run {Demo} {Endless} --detach --json");
        var listed = (await Optq.RunLineAsync($"benches --server {_daemon.Url} --json")).Json["benches"]![0]!;
        var busy = await Optq.RunLineAsync($"run {Demo} --load 1 --slots 5");
        var parked = await Optq.RunLineAsync($"park {Demo} --json");

        Assert.Equal((0, "demo", "running"), (started.ExitCode, (string?)listed["name"], (string?)listed["state"]));
        Assert.Equal(1, busy.ExitCode);
        Assert.Contains($"busy with run {started.Json["run"]}", busy.Error);
        Assert.Empty(parked.Json["fibers"]!.AsArray());
        Assert.Contains("idle", (await Optq.RunLineAsync($"benches --server {_daemon.Url}")).Out);
    }

    [Fact]
    public async Task A_run_that_another_caller_stops_still_prints_its_summary_and_writes_its_files()
    {
        var running = Optq.RunLineAsync($"run {Demo} {Endless} --json --packets", _folder["p.csv"]);
        await _daemon.UntilAsync("demo", bench => bench.Run?.Summary.Arrived == 2);

        await Optq.RunLineAsync($"park {Demo}");

        var result = await running;
        Assert.Equal((1, "stopped"), (result.ExitCode, (string?)result.Json["state"]));
        Assert.Equal(["0,0,0,0,delivered,0,0", "1,0,1,1,fault,,"], File.ReadLines(_folder["p.csv"]).Skip(1));
    }

    [Fact]
    public async Task A_lease_is_printed_alone_and_opens_the_bench_to_its_bearer()
    {
        var lease = (await Optq.RunLineAsync($"lease acquire {Demo} --ttl 10min --holder nightly")).Out.Trim();

        var stranger = await Optq.RunLineAsync($"hold 12 {Demo}");
        var holder = await Optq.RunLineAsync($"hold 12 {Demo} --lease {lease} --json");
        var renewed = await Optq.RunLineAsync($"lease renew {Demo} --lease {lease} --ttl 1h --json");
        var released = await Optq.RunLineAsync($"lease release {Demo} --lease {lease}");

        Assert.Equal(1, stranger.ExitCode);
        Assert.Contains("leased to nightly", stranger.Error);

        // The fibers are 1, 2, 3, 6, 10, 14, 28 and 46.
        Assert.Equal("[2,5]", holder.Json["fibers"]!.ToJsonString());
        Assert.InRange((double)renewed.Json["secondsLeft"]!, 601, 3600);
        Assert.Equal((0, BenchState.Idle), (released.ExitCode, (await _daemon.UntilAsync("demo", _ => true)).State));
        Assert.Equal(1, (await Optq.RunLineAsync($"park {Demo} --lease {lease}")).ExitCode);
    }

    [Theory]
    [InlineData("run --bench nope --load 1 --slots 5", "no bench 'nope'")]
    [InlineData("run --bench demo --fibers 4 --load 1 --slots 5", "optq configure")]
    [InlineData("run --load 1 --slots 5", "--bench")]
    [InlineData("hold 64 --bench demo", "Use 0 to 63")]
    [InlineData("configure --bench demo", "--reset")]
    public async Task A_wrong_request_to_a_daemon_exits_with_2(string line, string words) =>
        (await Optq.RunLineAsync($"{line} --server {_daemon.Url}")).AssertRefused(words);

    [Fact]
    public async Task No_daemon_and_the_wrong_port_each_get_their_own_message()
    {
        // Bound, so that it is nobody else's, but not listening.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        var absent = await Optq.RunLineAsync($"benches --server {closed.LocalEndPoint}");
        var http = await Optq.RunLineAsync($"benches --server {_daemon.Daemon.Http}");

        Assert.Equal((1, 1), (absent.ExitCode, http.ExitCode));
        Assert.Equal(
            $"optq: No daemon answers at http://{closed.LocalEndPoint}. Start one with 'optq serve', or check the address.\n",
            absent.Error);
        Assert.Contains("not a daemon's gRPC port", http.Error);
    }
}
