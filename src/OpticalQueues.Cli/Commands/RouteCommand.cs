using System.CommandLine;
using System.Numerics;
using System.Text.Json.Nodes;
using OpticalQueues.Design;

namespace OpticalQueues.Cli.Commands;

internal static class RouteCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> slots = new("delay") { Description = "The delay in slots, from 0 to the reach." };
        Command command = new("route", "Show the fibers that make up a delay.") { slots };
        FiberOptions fibers = new(command);
        command.SetAction(parsed =>
        {
            BigInteger delay = WholeNumber.Parse(parsed.GetRequiredValue(slots), "delay");
            (FiberDelays delays, int limit) = fibers.Read(parsed).Resolve();
            IReadOnlyList<int> route = delays.Route(delay, limit);
            if (parsed.WantsJson())
            {
                terminal.Print(new JsonObject
                {
                    ["fibers"] = Json.Integers(route),
                    ["delays"] = Json.Integers(route.Select(fiber => delays[fiber - 1])),
                    ["passes"] = route.Count,
                });
                return;
            }

            terminal.Print($"A delay of {delay} takes {route.Count} of at most {limit} passes.");
            if (route.Count > 0)
            {
                terminal.Print();
                terminal.Print(
                    route.Aggregate(new TextTable(">Fiber", ">Slots"), (table, fiber) => table.Add(fiber, delays[fiber - 1])));
            }
        });
        return command;
    }
}
