using System.CommandLine;
using System.Text.Json.Nodes;

namespace OpticalQueues.Cli.Commands;

internal static class BenchesCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("benches", "List a daemon's benches.");
        var server = new ServerOptions(command);
        command.SetAction((parsed, cancellation) => server.UsingAsync(parsed, client => ListAsync(parsed, client, terminal), cancellation));
        return command;
    }

    private static async Task<int> ListAsync(ParseResult parsed, DaemonClient client, Terminal terminal)
    {
        var benches = (await client.Benches.ListBenchesAsync(new(), client.Prompt())).Benches;
        if (parsed.WantsJson())
        {
            terminal.Print(new JsonObject { ["benches"] = Json.Array(benches, BenchReport.ToJson) });
        }
        else
        {
            BenchReport.Print(benches, terminal);
        }

        return ExitCode.Success;
    }
}
