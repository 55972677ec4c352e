using System.CommandLine;
using System.Text.Json.Nodes;
using OpticalQueues.Design;

namespace OpticalQueues.Cli.Commands;

internal static class DesignCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("design", "Find the fibers that reach furthest under a limit.");
        FiberOptions fibers = new(command, withDelays: false);
        Option<bool> all = new("--all") { Description = "List every greedy design, not only the optima." };
        command.Add(all);
        command.SetAction(parsed =>
        {
            var listing = DesignListing.Of(fibers.Read(parsed), parsed.GetValue(all));
            if (parsed.WantsJson())
            {
                terminal.Print(ToJson(listing));
                return;
            }

            terminal.Print($"Fibers: {listing.Fibers}. Limit: {listing.Limit}.");
            terminal.Print($"Reach: {listing.Designs[0].Reach} slots. Powers of two reach {listing.PowersOfTwoReach}.");
            terminal.Print();
            Print(listing, terminal);
        });
        return command;
    }

    private static JsonObject ToJson(DesignListing listing) => new()
    {
        ["designs"] = Json.Array(listing.Designs, design => new JsonObject
        {
            ["partition"] = Json.Integers(design.Partition),
            ["delays"] = Json.Integers(design.Delays),
            ["reach"] = Json.Integer(design.Reach),
            ["totalSlots"] = Json.Integer(design.Delays.Sum),
        }),
        ["limit"] = listing.Limit,
        ["powersOfTwoReach"] = Json.Integer(listing.PowersOfTwoReach),
    };

    private static void Print(DesignListing listing, Terminal terminal)
    {
        // A row per design is easiest to compare and to copy from, until the rows no longer fit a screen.
        if (listing.Designs.Count > 2 || listing.Fibers <= 16)
        {
            TextTable rows = new(">Reach", ">Total slots", "Partition", "Delays");
            foreach (GreedyDesign design in listing.Designs)
            {
                rows.Add(design.Reach, design.Delays.Sum, design.Partition, design.Delays);
            }

            terminal.Print(rows);
            return;
        }

        foreach ((int index, GreedyDesign design) in listing.Designs.Index())
        {
            terminal.Print($"Design {index + 1} has the partition {design.Partition}.");
        }

        TextTable columns = new([">Fiber", .. listing.Designs.Select((_, index) => $">Design {index + 1}")]);
        for (int i = 0; i < listing.Fibers; i++)
        {
            columns.Add([i + 1, .. listing.Designs.Select(design => design.Delays[i])]);
        }

        terminal.Print();
        terminal.Print(columns.Add(["Total", .. listing.Designs.Select(design => design.Delays.Sum)]));
    }
}
