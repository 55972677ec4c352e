namespace OpticalQueues.Cli.Tests.Records;

/// <summary>Daemons in processes of their own, on one data folder.</summary>
public sealed class CrashTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task After_kill_9_a_completed_run_is_whole_and_the_one_cut_short_is_interrupted()
    {
        var (trace, written, exported) = (_folder["trace.csv"], _folder["written.csv"], _folder["exported.csv"]);
        File.WriteAllLines(trace, ["slot,input", .. Enumerable.Range(0, 5000).Select(i => $"{i * 2 / 3},{i % 3 % 2}")]);
        using var first = Serve();
        var server = await ReadyAsync(first);
        var completed = (await Optq.RunLineAsync(
            $"run {server} --bench demo --request-id once --json", "--trace", trace, "--packets", written)).Json;
        var cutShort = (await Optq.RunLineAsync(
            $"run {server} --bench demo --load 1 --slots 99999 --timing paced --slot 1s --detach --json")).Json;

        // On Unix this is SIGKILL.
        first.Process.Kill();
        await first.ExitAsync();
        using var second = Serve();
        server = await ReadyAsync(second);

        var retried = (await Optq.RunLineAsync($"run {server} --bench demo --request-id once --json", "--trace", trace)).Json;
        var runs = (await Optq.RunLineAsync($"runs list {server} --json")).Json["runs"]!.AsArray();
        Assert.Equal(completed.ToJsonString(), retried.ToJsonString());
        Assert.Equal(
            [$"{cutShort["run"]} interrupted", $"{completed["run"]} completed"], runs.Select(run => $"{run!["id"]} {run["state"]}"));
        await Optq.RunLineAsync($"runs export {completed["run"]} {server} --packets", exported);
        Assert.Equal(File.ReadAllBytes(written), File.ReadAllBytes(exported));
        var refused = await Optq.RunLineAsync($"runs export {cutShort["run"]} {server} --packets", exported);
        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("no digest", refused.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_second_daemon_on_a_folder_is_refused_and_leaves_the_first_ones_run_alone()
    {
        using var first = Serve();
        var server = await ReadyAsync(first);
        await Optq.RunLineAsync($"run {server} --bench demo --load 1 --slots 99999 --timing paced --slot 1s --detach");

        using var second = Serve();

        Assert.Equal(1, await second.ExitAsync());
        Assert.StartsWith(
            $"optq: Another daemon is using the data folder {_folder["data"]}.", await second.Error, StringComparison.Ordinal);
        Assert.Equal("running", (string?)(await Optq.RunLineAsync($"runs list {server} --json")).Json["runs"]![0]!["state"]);
    }

    private static async Task<string> ReadyAsync(OptqProcess daemon) => $"--server {await daemon.ReadServerAsync()}";

    private OptqProcess Serve() => OptqProcess.Serve(_folder["data"]);
}
