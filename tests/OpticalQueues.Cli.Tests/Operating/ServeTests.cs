using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace OpticalQueues.Cli.Tests.Operating;

public sealed class ServeTests : IDisposable
{
    private const string Secret = "alice-0123456789abcdef";

    private readonly ScratchFolder _files = new();
    private readonly List<Process> _processes = [];

    public void Dispose()
    {
        foreach (var process in _processes)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        _files.Dispose();
    }

    // The address is one kept for documentation, which no machine has, so not even a broken check could listen on it.
    [Theory]
    [InlineData("--grpc 192.0.2.7:0 --http 0")]
    [InlineData("--grpc 0 --http 192.0.2.7:0")]
    public async Task Beyond_loopback_it_refuses_to_start_and_names_the_fix(string flags)
    {
        var result = await Optq.RunLineAsync($"serve {flags}", "--data", _files["data"]);

        result.AssertRefused("needs TLS and a token", "--tls-certificate", "--token-file", "--insecure");
        Assert.False(Directory.Exists(_files["data"]));
    }

    [Fact]
    public async Task A_port_in_use_exits_with_1()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();

        var result = await Optq.RunLineAsync($"serve --grpc 0 --http {((IPEndPoint)other.LocalEndpoint).Port}", "--data", _files["data"]);

        Assert.Equal((1, ""), (result.ExitCode, result.Out));
        Assert.Contains("choose another with --http", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task As_a_service_it_is_ready_once_it_takes_calls_logs_json_and_on_sigterm_says_so_and_parks()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "systemd is for Linux.");
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(_files["notify"]));
        var daemon = Start(
            ["serve", "--grpc", "0", "--http", "0", "--data", _files["data"], "--log-format", "json", "--log-level", "debug", "--json"],
            ("NOTIFY_SOCKET", _files["notify"]),
            ("OPTQ_OPERATOR_TOKEN", Secret));
        var log = daemon.StandardError.ReadToEndAsync();

        Assert.Equal("READY=1", await HearAsync(systemd));
        var server = $"{JsonNode.Parse((await daemon.StandardOutput.ReadLineAsync())!)!["grpc"]}";
        Assert.Equal(0, await ExitOfAsync(Start(["hold", "3", "--server", server, "--bench", "demo"])));
        using var kill = Process.Start("sh", ["-c", $"kill -TERM {daemon.Id}"]);

        Assert.Equal(("STOPPING=1", 0), (await HearAsync(systemd), await ExitOfAsync(daemon)));
        var lines = (await log).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!).ToList();
        var audit = Assert.Single(lines, line => $"{line["event"]}" == "Audit");
        Assert.Equal("Hold demo OPTQ_OPERATOR_TOKEN OK", $"{audit["call"]} {audit["bench"]} {audit["caller"]} {audit["result"]}");
        Assert.Contains(lines, line => $"{line["event"]} {line["bench"]}" == "ParkedForShutdown demo");
        Assert.DoesNotContain(Secret, await log, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_daemon_that_cannot_start_never_says_that_it_is_ready()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "systemd is for Linux.");
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(_files["notify"]));
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();

        var daemon = Start(
            ["serve", "--grpc", "0", "--http", $"{other.LocalEndpoint}", "--data", _files["data"]], ("NOTIFY_SOCKET", _files["notify"]));

        Assert.Equal((1, 0), (await ExitOfAsync(daemon), systemd.Available));
    }

    private static async Task<string> HearAsync(Socket systemd)
    {
        var bytes = new byte[100];
        return Encoding.ASCII.GetString(bytes, 0, await systemd.ReceiveAsync(bytes).WaitAsync(TestDaemon.Patience));
    }

    private static async Task<int> ExitOfAsync(Process process)
    {
        await process.WaitForExitAsync().WaitAsync(TestDaemon.Patience);
        return process.ExitCode;
    }

    // Every process has OPTQ_TOKEN, as in an operator's shell.
    private Process Start(string[] arguments, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(CommandLine).Assembly.Location, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["OPTQ_TOKEN"] = Secret },
        };
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        _processes.Add(Process.Start(start)!);
        return _processes[^1];
    }
}
