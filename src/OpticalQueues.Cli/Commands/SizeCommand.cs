using System.CommandLine;
using System.Text.Json.Nodes;
using OpticalQueues.Design;

namespace OpticalQueues.Cli.Commands;

internal static class SizeCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("size", "Find the fewest fibers with which a multiplexer meets a loss target.");
        Option<string> load = command.AddFlag("--load", "0.9", "Packets a slot over both inputs, up to 2.", required: true);
        Option<string> target = command.AddFlag("--loss", "1e-9", "The share of packets that may be lost.", required: true);
        Option<string> limit = command.AddFlag("--limit", "K", FiberOptions.LimitDescription, required: true);
        command.SetAction(parsed =>
        {
            (GreedyDesign design, double loss) = MuxSize.For(
                parsed.Read(load, RealNumber.Parse)!.Value,
                parsed.Read(target, RealNumber.Parse)!.Value,
                parsed.ReadLimit(limit)!.Value);
            if (parsed.WantsJson())
            {
                terminal.Print(new JsonObject
                {
                    ["fibers"] = design.Delays.Count,
                    ["reach"] = Json.Integer(design.Reach),
                    ["loss"] = loss,
                    ["delays"] = Json.Integers(design.Delays),
                });
                return;
            }

            terminal.Print($"Fibers: {design.Delays.Count}");
            terminal.Print($"Delays: {design.Delays}");
            terminal.Print($"Reach:  {design.Reach} slots");
            terminal.Print($"Loss:   {loss:0.####e+0}");
        });
        return command;
    }
}
