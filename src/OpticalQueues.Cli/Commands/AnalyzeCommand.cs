using System.CommandLine;
using System.Text.Json.Nodes;
using OpticalQueues.Design;

namespace OpticalQueues.Cli.Commands;

internal static class AnalyzeCommand
{
    private const double MaxJsonMegabytes = 32;

    public static Command Create(Terminal terminal)
    {
        Command command = new("analyze", "Show how far some fibers reach, and which queues they serve.");
        FiberOptions fibers = new(command);
        command.SetAction(parsed =>
        {
            var analysis = Analysis.Of(fibers.Read(parsed));
            if (parsed.WantsJson())
            {
                analysis.RequireListsWithin(MaxJsonMegabytes);
                terminal.Print(ToJson(analysis));
            }
            else
            {
                Print(analysis, terminal);
            }
        });
        return command;
    }

    private static JsonObject ToJson(Analysis analysis) => new()
    {
        ["reach"] = Json.Integer(analysis.Reach),
        ["reachByLimit"] = Json.Integers(analysis.ReachByLimit),
        ["cascade"] = analysis.Delays.IsClassA,
        ["mux"] = analysis.Delays.IsClassB,
        ["delays"] = Json.Integers(analysis.Delays),
        ["limit"] = analysis.Limit,
        ["optimalReach"] = Json.Integer(analysis.OptimalReach),
        ["powersOfTwoReach"] = Json.Integer(analysis.PowersOfTwoReach),
    };

    private static void Print(Analysis analysis, Terminal terminal)
    {
        terminal.Print($"Delays: {analysis.Delays}");
        terminal.Print($"Reach under limit {analysis.Limit}: {analysis.Reach} slots. "
            + $"The optimum is {analysis.OptimalReach}; powers of two reach {analysis.PowersOfTwoReach}.");
        terminal.Print($"Compressor and decompressor (class A): {Verdict(analysis.WhyNotCascade)}");
        terminal.Print($"Multiplexer (class B): {Verdict(analysis.WhyNotMux)}");
        terminal.Print();

        // A limit above the number of fibers changes nothing.
        TextTable table = new(">Limit", ">Reach");
        foreach (int limit in Enumerable.Range(0, Math.Min(analysis.Limit, analysis.Delays.Count) + 1).Union([analysis.Limit]))
        {
            table.Add(limit, analysis.ReachByLimit[limit]);
        }

        terminal.Print(table);
    }

    private static string Verdict(string? whyNot) => whyNot is null ? "yes." : $"no. {whyNot}";
}
