using System.CommandLine;
using System.Text.Json.Nodes;
using OpticalQueues.Design;

namespace OpticalQueues.Cli.Commands;

internal static class FitCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("fit", "Pick from a stock of spools those that reach furthest.");
        Option<string> spools =
            command.AddFlag("--stock", "1,2,2,3,7", "The spools in slots or, with --slot, in metres.", required: true);
        Option<string> limit = command.AddFlag("--limit", "K", FiberOptions.LimitDescription, required: true);
        Option<string> queue = command.AddFlag("--queue", "mux|compressor|decompressor", "The queue: mux unless given.");
        Option<string> fibers = command.AddFlag("--fibers", "M", "The most spools to use.");
        GlassOptions glass = new(command, "How long a slot lasts, if the stock is in metres.");
        command.SetAction((parsed, cancellation) =>
        {
            var stock =
                Stock.Parse(TextList.Split(parsed.GetRequiredValue(spools)), glass.AnyGiven(parsed) ? glass.Read(parsed) : null);
            QueueKind kind = parsed.Read(queue, EnumNames.Parse<QueueKind>) ?? QueueKind.Mux;
            var fit = StockFit.Of(stock, parsed.ReadLimit(limit)!.Value, kind, parsed.ReadFibers(fibers), cancellation);
            if (parsed.WantsJson())
            {
                terminal.Print(ToJson(fit));
            }
            else
            {
                Print(fit, stock.Glass, terminal);
            }

            return Task.CompletedTask;
        });
        return command;
    }

    private static JsonObject ToJson(StockFit fit) => new()
    {
        ["delays"] = Json.Integers(fit.Spools.Select(spool => spool.Slots)),
        ["reach"] = Json.Integer(fit.Reach),
        ["spools"] = Json.Integers(fit.Spools.Select(spool => spool.Place)),
        ["misfits"] = Json.Array(fit.Misfits, misfit => new JsonObject
        {
            ["spool"] = misfit.Place,
            ["metres"] = misfit.Metres,
            ["nearestSlots"] = Json.Integer(misfit.NearestSlots),
            ["nearestMetres"] = misfit.NearestMetres,
        }),
        ["buy"] = fit.Buy is not { } buy ? null : new JsonObject
        {
            ["slots"] = Json.Integer(buy.Slots),
            ["metres"] = buy.Metres,
            ["reach"] = Json.Integer(buy.Reach),
            ["delays"] = Json.Integers(buy.Delays),
        },
    };

    private static void Print(StockFit fit, Glass? glass, Terminal terminal)
    {
        if (fit.Spools.Count == 0)
        {
            terminal.Print("Reach: 0 slots. No spool is one slot long, and every queue starts with one that is.");
        }
        else
        {
            terminal.Print($"Delays: {string.Join(',', fit.Spools.Select(spool => spool.Slots))}");
            terminal.Print($"Spools: {string.Join(',', fit.Spools.Select(spool => spool.Place))}, by their place in the stock");
            terminal.Print($"Reach:  {fit.Reach} slots");
        }

        terminal.Print();
        foreach (Misfit misfit in fit.Misfits)
        {
            terminal.Print(
                $"Spool {misfit.Place} ({misfit.Metres} m) fits no whole slot. "
                + $"The nearest delay is {Length(misfit.NearestSlots)}.");
        }

        terminal.Print(fit.Buy is { } buy
            ? $"The best spool to buy has a delay of {Length(buy.Slots)}: "
                + $"then {string.Join(',', buy.Delays)} would reach {buy.Reach}."
            : "No one spool more would raise the reach.");

        string Length(long slots) => glass is null ? $"{slots}" : $"{slots} ({PlanText.Metres(glass.MetresOf(slots), glass)} m)";
    }
}
