using System.CommandLine;
using OpticalQueues.Design;

namespace OpticalQueues.Cli;

/// <summary>
/// Flags are taken as text and read by the code that also reads settings and gRPC fields, so all share their messages.
/// </summary>
internal static class Flags
{
    /// <summary>Makes a flag that takes a value, and adds it to the command.</summary>
    public static Option<string> AddFlag(
        this Command command, string name, string valueName, string description, bool required = false)
    {
        Option<string> flag = new(name) { HelpName = valueName, Description = description, Required = required };
        command.Options.Add(flag);
        return flag;
    }

    /// <summary>Makes a flag that may be given several times, and adds it to the command.</summary>
    public static Option<string[]> AddRepeatedFlag(this Command command, string name, string valueName, string description)
    {
        Option<string[]> flag = new(name) { HelpName = valueName, Description = description };
        command.Options.Add(flag);
        return flag;
    }

    /// <summary>Makes a flag that takes no value, and adds it to the command.</summary>
    public static Option<bool> AddSwitch(this Command command, string name, string description)
    {
        Option<bool> flag = new(name) { Description = description };
        command.Options.Add(flag);
        return flag;
    }

    /// <summary>The value as <paramref name="parse"/> reads it from the text and the field's name, or null if the flag is absent.</summary>
    public static T? Read<T>(this ParseResult parsed, Option<string> flag, Func<string, string, T> parse)
        where T : struct => parsed.GetValue(flag) is { } text ? parse(text, flag.Name.TrimStart('-').Replace('-', '_')) : null;

    public static int? ReadFibers(this ParseResult parsed, Option<string> flag) =>
        parsed.Read(flag, (text, field) => WholeNumber.Parse(text, field, 1, Limits.MaxFibers));

    public static int? ReadLimit(this ParseResult parsed, Option<string> flag) =>
        parsed.Read(flag, (text, field) => WholeNumber.Parse(text, field, 1, Limits.MaxLimit));
}
