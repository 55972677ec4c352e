using System.CommandLine;
using OpticalQueues.Design;

namespace OpticalQueues.Cli;

/// <summary>The flags that name fibers and a limit. Making one adds them to the command.</summary>
internal sealed class FiberOptions(Command command, bool withDelays = true)
{
    public const string LimitDescription = "The most fibers that a packet may pass through.";

    private readonly Option<string> _fibers = command.AddFlag("--fibers", "M", "The number of fibers, for their optimal design.");
    private readonly Option<string> _limit = command.AddFlag("--limit", "K", LimitDescription);
    private readonly Option<string> _partition =
        command.AddFlag("--partition", "3,4,2", "A partition, for its greedy design. The limit is its number of parts.");

    private readonly Option<string>? _delays =
        withDelays ? command.AddFlag("--delays", "1,2,3,6", "The fibers' delays in slots, in the order of their wiring.") : null;

    public bool AnyGiven(ParseResult parsed) =>
        new[] { _fibers, _limit, _partition, _delays }.Any(flag => flag is not null && parsed.GetValue(flag) is not null);

    public FiberChoice Read(ParseResult parsed) => new()
    {
        Fibers = parsed.ReadFibers(_fibers),
        Limit = parsed.ReadLimit(_limit),
        Partition = parsed.GetValue(_partition) is { } parts ? Partition.Parse(parts) : null,
        Delays = _delays is not null && parsed.GetValue(_delays) is { } list ? FiberDelays.Parse(list) : null,
    };
}
