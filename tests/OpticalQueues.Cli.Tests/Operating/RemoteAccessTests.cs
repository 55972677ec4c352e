namespace OpticalQueues.Cli.Tests.Operating;

public sealed class RemoteAccessTests : IDisposable
{
    private const string Secret = "alice-0123456789abcdef";

    private readonly ScratchFolder _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public async Task With_the_labs_certificate_and_a_token_the_announced_address_works_and_each_lack_is_explained()
    {
        using var certificate = TestCertificate.For("localhost");
        var (ca, token) = (_files.Write("optq.crt", certificate.ExportCertificatePem()), _files.Write("token", $"{Secret}\r\n"));
        var otherCa = _files.Write("other.crt", TestCertificate.For("localhost").RawData);
        await using var daemon = await TestDaemon.StartAsync(
            flags: [("Tls:Certificate", ca), ("Tls:Key", _files.Write("optq.key", certificate.KeyPem())), ("TokenFile", token)]);
        var (run, port) = ("run --bench demo --load 1 --slots 50 --json --server", daemon.Daemon.Grpc.Port);

        var result = await Optq.RunLineAsync($"{run} {daemon.Url}", "--ca", ca, "--token-file", token);

        Assert.Equal(($"https://localhost:{port}", 0, "observed"), (daemon.Url, result.ExitCode, (string?)result.Json["evidence"]));
        AssertFailed(await Optq.RunLineAsync($"{run} {daemon.Url}", "--ca", ca), "The daemon needs a token");
        AssertFailed(await Optq.RunLineAsync($"{run} {daemon.Url}", "--token-file", token), "is not trusted");
        AssertFailed(await Optq.RunLineAsync($"{run} {daemon.Url}", "--ca", otherCa, "--token-file", token), "is not trusted");
        AssertFailed(
            await Optq.RunLineAsync($"{run} https://127.0.0.1:{port}", "--ca", ca, "--token-file", token), "use a name that is in it");
        AssertFailed(await Optq.RunLineAsync($"{run} http://localhost:{port}", "--token-file", token), "use https://");
        Assert.Equal(0, (await Optq.RunLineAsync($"health --server http://127.0.0.1:{port} --bench demo")).ExitCode);
    }

    [Fact]
    public async Task Health_exits_with_0_or_1_and_needs_no_token()
    {
        await using var daemon = await TestDaemon.StartAsync(
            """{ "Benches": { "absent": { "Fibers": 2, "Limit": 1, "Device": "polatis:/no/such/port" } } }""",
            flags: ("TokenFile", _files.Write("token", Secret)));
        var health = $"health --server {daemon.Url}";

        Assert.Equal(new(0, "The daemon is serving.\n", ""), await Optq.RunLineAsync(health));
        Assert.Equal(new(1, "Bench absent is not serving.\n", ""), await Optq.RunLineAsync($"{health} --bench absent"));
        AssertFailed(await Optq.RunLineAsync($"{health} --bench other"), "There is no bench 'other'");
        AssertFailed(await Optq.RunLineAsync(health.Replace("http:", "https:", StringComparison.Ordinal)), "does not speak TLS");
    }

    [Theory]
    [InlineData("http://192.0.2.7:50051", "in clear. Use https://, or add --insecure")]
    [InlineData($"https://alice:{Secret}@192.0.2.7:50051", "Give a token with --token-file")]
    public void A_token_is_not_sent_in_clear_to_another_machine_nor_repeated(string server, string words)
    {
        var message = Assert.Throws<Design.InvalidRequestException>(() => ReadFlags("--server", server)).Message;

        Assert.Contains(words, message, StringComparison.Ordinal);
        Assert.DoesNotContain(Secret, message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--server http://192.0.2.7:50051 --insecure")]
    [InlineData("--server https://192.0.2.7:50051")]
    [InlineData("--server localhost:50051")]
    public void A_token_may_go_over_tls_or_loopback_or_with_insecure(string flags) =>
        Assert.Equal(Secret, ReadFlags(flags.Split(' ')).Token?.Secret);

    private static void AssertFailed(OptqResult result, string words) =>
        Assert.True(
            result.ExitCode == 1 && result.Error.Contains(words, StringComparison.Ordinal), $"Exit code {result.ExitCode}: {result.Error}");

    // Reading the flags connects to nothing.
    private DaemonAccess ReadFlags(params string[] flags)
    {
        var command = new System.CommandLine.Command("benches");
        return new ServerOptions(command).Read(command.Parse([.. flags, "--token-file", _files.Write("token", Secret)]));
    }
}
