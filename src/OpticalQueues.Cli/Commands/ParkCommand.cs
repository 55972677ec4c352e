using System.CommandLine;
using System.Text.Json.Nodes;
using OpticalQueues.Controller.Benches;

namespace OpticalQueues.Cli.Commands;

internal static class ParkCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("park", "Stop a bench's run or hold, and set its safe state.");
        var benches = new BenchOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await benches.UsingAsync(parsed, HereAsync, ThereAsync, cancellation);
            if (parsed.WantsJson())
            {
                terminal.Print(new JsonObject { ["fibers"] = new JsonArray() });
            }
            else
            {
                terminal.Print("Parked.");
            }

            async Task<int> HereAsync(BenchSpec spec)
            {
                await using var bench = new LocalBench(spec, terminal);
                await bench.ParkAsync(cancellation);
                return ExitCode.Success;
            }
        });
        return command;
    }

    private static async Task<int> ThereAsync(RemoteBench bench)
    {
        await bench.Client.Benches.ParkAsync(new() { Bench = bench.Name, Lease = bench.Lease }, bench.Client.Prompt());
        return ExitCode.Success;
    }
}
