using System.CommandLine;
using OpticalQueues.Design;

namespace OpticalQueues.Cli;

/// <summary>The flags that turn slots into metres. Making one adds them to the command.</summary>
internal sealed class GlassOptions(Command command, string slotDescription)
{
    private readonly Option<string> slot = command.AddFlag("--slot", "100ns", slotDescription);
    private readonly Option<string> overhead = command.AddFlag("--overhead", "0ns", "The time that each loop spends outside its fiber.");
    private readonly Option<string> index = command.AddFlag("--index", "1.468", "The fiber's group index.");
    private readonly Option<string> tolerance = command.AddFlag("--tolerance", "1cm", "How much too long or too short a fiber may be.");

    public bool AnyGiven(ParseResult parsed) => new[] { slot, overhead, index, tolerance }.Any(flag => parsed.GetValue(flag) is not null);

    public Glass Read(ParseResult parsed) =>
        Glass.Parse(parsed.GetValue(slot), parsed.GetValue(overhead), parsed.Read(index, RealNumber.Parse), parsed.GetValue(tolerance));
}
