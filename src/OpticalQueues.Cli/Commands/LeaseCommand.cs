using System.CommandLine;
using System.Text.Json.Nodes;
using OpticalQueues.Controller.Messages;
using V1 = OpticalQueues.Protocol.V1;

namespace OpticalQueues.Cli.Commands;

internal static class LeaseCommand
{
    private delegate Task<(string Lease, V1.Bench Bench)> Call(ParseResult parsed, DaemonClient client, string bench);

    public static Command Create(Terminal terminal) => new("lease", "Take a daemon's bench for yourself, for a time.")
    {
        Subcommand("acquire", "Take a lease, and print it.", terminal, Acquire),
        Subcommand("renew", "Give a lease a new time to live.", terminal, Renew),
        Subcommand("release", "End a lease. Its run stops, and the bench parks.", terminal, Release),
    };

    private static Call Acquire(Command command)
    {
        var ttl = command.AddFlag("--ttl", "T", "How long the lease lives unless renewed. The default is 30s.");
        var wait = command.AddFlag("--wait", "T", "How long to wait in line for a bench that is leased or in use.");
        var holder = command.AddFlag("--holder", "NAME", "Who others are told has the bench. The default is user@host.");
        var force = command.AddSwitch("--force", "End another's lease, run or hold.");
        return async (parsed, client, bench) =>
        {
            var request = new V1.AcquireLeaseRequest
            {
                Bench = bench,
                Holder = parsed.GetValue(holder) ?? $"{Environment.UserName}@{Environment.MachineName}",
                Ttl = parsed.GetValue(ttl) ?? "",
                Wait = parsed.GetValue(wait) ?? "",
                Force = parsed.GetValue(force),
            };
            var patience = RequestFields.OptionalTime(request.Wait, "wait", TimeSpan.Zero) ?? TimeSpan.Zero;
            var response = await client.Benches.AcquireLeaseAsync(request, client.Prompt(patience));
            return (response.Lease, response.Bench);
        };
    }

    private static Call Renew(Command command)
    {
        var lease = command.AddFlag("--lease", "LEASE", "The lease.", required: true);
        var ttl = command.AddFlag("--ttl", "T", "How long it lives from now. The default is what it was given last.");
        return async (parsed, client, bench) =>
        {
            var request =
                new V1.RenewLeaseRequest { Bench = bench, Lease = parsed.GetRequiredValue(lease), Ttl = parsed.GetValue(ttl) ?? "" };
            return (request.Lease, (await client.Benches.RenewLeaseAsync(request, client.Prompt())).Bench);
        };
    }

    private static Call Release(Command command)
    {
        var lease = command.AddFlag("--lease", "LEASE", "The lease.");
        var force = command.AddSwitch("--force", "End the bench's lease, whoever holds it.");
        return async (parsed, client, bench) =>
        {
            var request =
                new V1.ReleaseLeaseRequest { Bench = bench, Lease = parsed.GetValue(lease) ?? "", Force = parsed.GetValue(force) };
            var after = (await client.Benches.ReleaseLeaseAsync(request, client.Prompt())).Bench;

            // The bench may have gone straight to the next in line, whose lease this is not.
            after.Lease = null;
            return (request.Lease, after);
        };
    }

    private static Command Subcommand(string name, string description, Terminal terminal, Func<Command, Call> addFlags)
    {
        var command = new Command(name, description);
        var server = new ServerOptions(command);
        var bench = command.AddFlag("--bench", "NAME", "The bench.", required: true);
        var call = addFlags(command);
        command.SetAction((parsed, cancellation) => server.UsingAsync(
            parsed, async client => Print(parsed, await call(parsed, client, parsed.GetRequiredValue(bench)), terminal), cancellation));
        return command;
    }

    private static int Print(ParseResult parsed, (string Lease, V1.Bench Bench) result, Terminal terminal)
    {
        var (lease, bench) = result;
        if (parsed.WantsJson())
        {
            terminal.Print(new JsonObject
            {
                ["lease"] = lease,
                ["bench"] = bench.Name,
                ["holder"] = bench.Lease?.Holder,
                ["secondsLeft"] = bench.Lease?.SecondsLeft,
            });
        }
        else if (bench.Lease is { } status)
        {
            // The lease stands alone on standard output, for a shell to capture.
            terminal.Print(lease);
            terminal.Warn(
                $"Bench {bench.Name} is leased to {status.Holder} for {Math.Ceiling(status.SecondsLeft)} s. Pass the lease as --lease.");
        }
        else
        {
            terminal.Print($"The lease on bench {bench.Name} has ended.");
        }

        return ExitCode.Success;
    }
}
