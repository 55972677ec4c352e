using System.CommandLine;
using OpticalQueues.Design;

namespace OpticalQueues.Cli;

/// <summary>The flags that turn slots into metres. Making one adds them to the command.</summary>
internal sealed class GlassOptions(Command command, string slotDescription)
{
    private readonly Option<string> _slot = command.AddFlag("--slot", "100ns", slotDescription);
    private readonly Option<string> _overhead =
        command.AddFlag("--overhead", "0ns", "The time that each loop spends outside its fiber.");
    private readonly Option<string> _index = command.AddFlag("--index", "1.468", "The fiber's group index.");
    private readonly Option<string> _tolerance =
        command.AddFlag("--tolerance", "1cm", "How much too long or too short a fiber may be.");

    public bool AnyGiven(ParseResult parsed) =>
        new[] { _slot, _overhead, _index, _tolerance }.Any(flag => parsed.GetValue(flag) is not null);

    public Glass Read(ParseResult parsed) =>
        Glass.Parse(
            parsed.GetValue(_slot),
            parsed.GetValue(_overhead),
            parsed.Read(_index, RealNumber.Parse),
            parsed.GetValue(_tolerance));
}
