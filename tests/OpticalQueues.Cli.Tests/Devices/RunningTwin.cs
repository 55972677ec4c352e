using System.Text.Json.Nodes;
using System.Threading.Channels;

namespace OpticalQueues.Cli.Tests;

/// <summary><c>optq emulate</c>, running inside the test's process until it is disposed.</summary>
internal sealed class RunningTwin : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly LineChannel _output = new(), _errors = new();
    private readonly Task<int> _exit;

    private RunningTwin(string[] args) =>
        _exit = CommandLine.RunAsync(["emulate", "--json", .. args], new Terminal(_output, _errors, Stream.Null), _stop.Token);

    public string Device { get; private set; } = "";

    public string Address { get; private set; } = "";

    public static async Task<RunningTwin> StartAsync(string line, params string[] more)
    {
        var twin = new RunningTwin([.. line.Split(' '), .. more]);
        Task<string> ready = twin._output.NextAsync("{");
        Assert.True(await Task.WhenAny(ready, twin._exit) == ready, "The twin did not start.");
        JsonNode json = JsonNode.Parse(await ready)!;
        (twin.Device, twin.Address) = ((string)json["device"]!, (string)json["address"]!);
        return twin;
    }

    /// <summary>Waits for the next line on standard error that holds the text.</summary>
    public Task<string> SaysAsync(string text) => _errors.NextAsync(text);

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        Assert.Equal(0, await _exit);
        _stop.Dispose();
        await _output.DisposeAsync();
        await _errors.DisposeAsync();
    }

    private sealed class LineChannel : StringWriter
    {
        private readonly Channel<string> _lines = Channel.CreateUnbounded<string>();

        public override void WriteLine(string? value) => _lines.Writer.TryWrite(value ?? "");

        public Task<string> NextAsync(string text) =>
            _lines.Reader.ReadAllAsync().FirstAsync(line => line.Contains(text, StringComparison.Ordinal)).AsTask();
    }
}
