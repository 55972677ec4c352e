using System.CommandLine;
using OpticalQueues.Design;

namespace OpticalQueues.Cli;

/// <summary>The flags that name fibers and a limit. Making one adds them to the command.</summary>
internal sealed class FiberOptions(Command command, bool withDelays = true)
{
    public const string LimitDescription = "The most fibers that a packet may pass through.";

    private readonly Option<string> fibers = command.AddFlag("--fibers", "M", "The number of fibers, for their optimal design.");
    private readonly Option<string> limit = command.AddFlag("--limit", "K", LimitDescription);
    private readonly Option<string> partition =
        command.AddFlag("--partition", "3,4,2", "A partition, for its greedy design. The limit is its number of parts.");

    private readonly Option<string>? delays =
        withDelays ? command.AddFlag("--delays", "1,2,3,6", "The fibers' delays in slots, in the order of their wiring.") : null;

    public bool AnyGiven(ParseResult parsed) =>
        new[] { fibers, limit, partition, delays }.Any(flag => flag is not null && parsed.GetValue(flag) is not null);

    public FiberChoice Read(ParseResult parsed) => new()
    {
        Fibers = parsed.ReadFibers(fibers),
        Limit = parsed.ReadLimit(limit),
        Partition = parsed.GetValue(partition) is { } parts ? Partition.Parse(parts) : null,
        Delays = delays is not null && parsed.GetValue(delays) is { } list ? FiberDelays.Parse(list) : null,
    };
}
