using System.CommandLine;
using Grpc.Core;
using OpticalQueues.Design;

namespace OpticalQueues.Cli;

/// <summary>The flags that name a daemon. Making one adds them to the command.</summary>
internal sealed class ServerOptions(Command command, bool required = true)
{
    private readonly Option<string> _server = command.AddFlag("--server", "URL", "The daemon's gRPC address, such as http://localhost:50051.", required);

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_server) is not null;

    /// <summary>Connects, does the work, and turns a broken connection into a message that names the address.</summary>
    public async Task<int> UsingAsync(ParseResult parsed, Func<DaemonClient, Task<int>> work, CancellationToken cancellation)
    {
        using var client = new DaemonClient(ParseAddress(parsed.GetRequiredValue(_server)), cancellation);
        try
        {
            return await work(client);
        }
        catch (RpcException failure) when (client.Explain(failure) is { } explained)
        {
            throw explained;
        }
    }

    private static Uri ParseAddress(string text) =>
        Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text}", UriKind.Absolute, out var uri)
        && uri is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }
            ? uri
            : throw new InvalidRequestException("server", $"{UserText.Quote(text)} is not a daemon's address. Write it like http://localhost:50051.");
}
