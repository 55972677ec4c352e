using System.Diagnostics;
using System.Text.Json.Nodes;

namespace OpticalQueues.Cli.Tests.Records;

/// <summary>Daemons in processes of their own, on one data folder.</summary>
public sealed class CrashTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("optq-");
    private readonly List<Process> _daemons = [];

    public void Dispose()
    {
        foreach (var daemon in _daemons)
        {
            daemon.Kill();
            daemon.WaitForExit();
            daemon.Dispose();
        }

        _folder.Delete(recursive: true);
    }

    [Fact]
    public async Task After_kill_9_a_completed_run_is_whole_and_the_one_cut_short_is_interrupted()
    {
        var (trace, written, exported) = (PathOf("trace.csv"), PathOf("written.csv"), PathOf("exported.csv"));
        File.WriteAllLines(trace, ["slot,input", .. Enumerable.Range(0, 5000).Select(i => $"{i * 2 / 3},{i % 3 % 2}")]);
        var server = await ReadyAsync(Serve());
        var completed = (await Optq.RunLineAsync(
            $"run {server} --bench demo --request-id once --json", "--trace", trace, "--packets", written)).Json;
        var cutShort = (await Optq.RunLineAsync(
            $"run {server} --bench demo --load 1 --slots 99999 --timing paced --slot 1s --detach --json")).Json;

        // On Unix this is SIGKILL.
        _daemons[0].Kill();
        await _daemons[0].WaitForExitAsync();
        server = await ReadyAsync(Serve());

        var retried = (await Optq.RunLineAsync($"run {server} --bench demo --request-id once --json", "--trace", trace)).Json;
        var runs = (await Optq.RunLineAsync($"runs list {server} --json")).Json["runs"]!.AsArray();
        Assert.Equal(completed.ToJsonString(), retried.ToJsonString());
        Assert.Equal([$"{cutShort["run"]} interrupted", $"{completed["run"]} completed"], runs.Select(run => $"{run!["id"]} {run["state"]}"));
        await Optq.RunLineAsync($"runs export {completed["run"]} {server} --packets", exported);
        Assert.Equal(File.ReadAllBytes(written), File.ReadAllBytes(exported));
        var refused = await Optq.RunLineAsync($"runs export {cutShort["run"]} {server} --packets", exported);
        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("no digest", refused.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_second_daemon_on_a_folder_is_refused_and_leaves_the_first_ones_run_alone()
    {
        var server = await ReadyAsync(Serve());
        await Optq.RunLineAsync($"run {server} --bench demo --load 1 --slots 99999 --timing paced --slot 1s --detach");

        var second = Serve();
        var error = await second.StandardError.ReadToEndAsync().WaitAsync(TestDaemon.Patience);
        await second.WaitForExitAsync();

        Assert.Equal(1, second.ExitCode);
        Assert.StartsWith($"optq: Another daemon is using the data folder {PathOf("data")}.", error, StringComparison.Ordinal);
        Assert.Equal("running", (string?)(await Optq.RunLineAsync($"runs list {server} --json")).Json["runs"]![0]!["state"]);
    }

    private static async Task<string> ReadyAsync(Process daemon) =>
        await daemon.StandardOutput.ReadLineAsync().WaitAsync(TestDaemon.Patience) is { } ready
            ? $"--server {JsonNode.Parse(ready)!["grpc"]}"
            : throw new InvalidOperationException(await daemon.StandardError.ReadToEndAsync());

    private string PathOf(string name) => Path.Join(_folder.FullName, name);

    private Process Serve()
    {
        string[] arguments =
            [typeof(CommandLine).Assembly.Location, "serve", "--grpc", "0", "--http", "0", "--data", PathOf("data"), "--json"];
        _daemons.Add(Process.Start(
            new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!);
        return _daemons[^1];
    }
}
