using System.CommandLine;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using OpticalQueues.Controller.Configuration;
using OpticalQueues.Controller.Hosting;

namespace OpticalQueues.Cli.Commands;

internal sealed class ServeCommand(Command command, Terminal terminal)
{
    private readonly Option<string> _config = command.AddFlag("--config", "FILE", "The benches. Without it there is one emulated bench, demo.");
    private readonly Option<bool> _demo = command.AddSwitch("--demo", "Add an emulated bench for each queue, with traffic flowing.");
    private readonly Option<string> _grpc = command.AddFlag("--grpc", "[HOST:]PORT", "Where gRPC listens. The default is 50051 on loopback; 0 is any free port.");
    private readonly Option<string> _http = command.AddFlag("--http", "[HOST:]PORT", "Where the dashboard, JSON and metrics listen. The default is 5080.");
    private readonly Option<string> _data = command.AddFlag("--data", "DIR", "The folder for run records. The default is in the user's data folder.");

    public static Command Create(Terminal terminal)
    {
        var command = new Command("serve", "Run the daemon, until Ctrl-C or SIGTERM.");
        command.SetAction(new ServeCommand(command, terminal).ServeAsync);
        return command;
    }

    private static void AddLogging(IServiceCollection services) => services.AddLogging(logging => logging
        .AddSimpleConsole(format => (format.SingleLine, format.TimestampFormat) = (true, "HH:mm:ss "))
        .AddConsole(console =>
        {
            console.LogToStandardErrorThreshold = LogLevel.Trace;

            // A pipe that nobody reads must not hold up a bench.
            console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
        }));

    private async Task<int> ServeAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = DaemonSettings.Load(parsed.GetValue(_config), new Dictionary<string, string?>
        {
            ["Demo"] = parsed.GetValue(_demo) ? "true" : null,
            ["Grpc"] = parsed.GetValue(_grpc),
            ["Http"] = parsed.GetValue(_http),
            ["Data"] = parsed.GetValue(_data),
        });
        try
        {
            await using var daemon = await Daemon.StartAsync(settings, AddLogging, cancellation);
            Announce(daemon, parsed.WantsJson());
            await Task.Delay(Timeout.Infinite, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // A signal is how a daemon is meant to end.
        }

        return ExitCode.Success;
    }

    private void Announce(Daemon daemon, bool asJson)
    {
        var (grpc, http) = (daemon.Grpc.GetLeftPart(UriPartial.Authority), daemon.Http.GetLeftPart(UriPartial.Authority));
        if (asJson)
        {
            terminal.Print(new JsonObject { ["grpc"] = grpc, ["http"] = http });
            return;
        }

        BenchReport.Print([.. daemon.Benches.All.Select(bench => bench.Status.ToMessage())], terminal);
        terminal.Print();
        terminal.Print($"gRPC       {grpc}");
        terminal.Print($"Dashboard  {http}");
        terminal.Print("Ctrl-C parks every bench and stops.");
    }
}
