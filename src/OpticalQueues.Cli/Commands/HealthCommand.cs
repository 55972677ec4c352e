using System.CommandLine;
using System.Text.Json.Nodes;
using Grpc.Core;
using Grpc.Health.V1;

namespace OpticalQueues.Cli.Commands;

internal sealed class HealthCommand(Command command, Terminal terminal)
{
    private readonly ServerOptions _server = new(command, bearsToken: false);
    private readonly Option<string> _bench = command.AddFlag("--bench", "NAME", "Ask whether this bench's device is connected.");

    public static Command Create(Terminal terminal)
    {
        var command = new Command("health", "Exit with 0 if a daemon or one of its benches is serving, and with 1 if not.");
        command.SetAction(new HealthCommand(command, terminal).CheckAsync);
        return command;
    }

    private async Task<int> CheckAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var access = _server.Read(parsed) with { TrustsThisMachine = true };
        try
        {
            return await ServerOptions.UsingAsync(access, client => AskAsync(parsed, client), cancellation);
        }
        catch (IOException plain) when (access.Address is { IsLoopback: true, Scheme: "http" })
        {
            // A container's check is fixed in its image, and must go on working when the daemon is given a certificate.
            var secure = access with { Address = new UriBuilder(access.Address) { Scheme = "https", Port = access.Address.Port }.Uri };
            try
            {
                return await ServerOptions.UsingAsync(secure, client => AskAsync(parsed, client), cancellation);
            }
            catch (IOException)
            {
                throw plain;
            }
        }
    }

    private async Task<int> AskAsync(ParseResult parsed, DaemonClient client)
    {
        var bench = parsed.GetValue(_bench) ?? "";
        bool serving;
        try
        {
            var answer = await client.Health.CheckAsync(new() { Service = bench }, client.Prompt());
            serving = answer.Status == HealthCheckResponse.Types.ServingStatus.Serving;
        }
        catch (RpcException unknown) when (unknown.StatusCode == StatusCode.NotFound)
        {
            // Docker reserves the exit code 2.
            terminal.Warn(unknown.Status.Detail);
            serving = false;
        }

        if (parsed.WantsJson())
        {
            terminal.Print(new JsonObject { ["serving"] = serving });
        }
        else
        {
            terminal.Print($"{(bench.Length == 0 ? "The daemon" : $"Bench {bench}")} is {(serving ? "serving" : "not serving")}.");
        }

        return serving ? ExitCode.Success : ExitCode.Failed;
    }
}
