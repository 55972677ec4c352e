using System.CommandLine;

namespace OpticalQueues.Cli;

/// <summary><c>--json</c>, which every command takes.</summary>
internal static class JsonFlag
{
    private const string Name = "--json";

    public static Option<bool> Create() => new(Name)
    {
        Description = "Print one JSON object on standard output.",
        Recursive = true,
        Arity = ArgumentArity.Zero,
    };

    public static bool WantsJson(this ParseResult parsed) =>
        parsed.GetValue(parsed.RootCommandResult.Command.Options.OfType<Option<bool>>().Single(option => option.Name == Name));
}
