using OpticalQueues.Design;
using OpticalQueues.Devices.Links;
using OpticalQueues.Devices.Matrices;
using OpticalQueues.Devices.PrawnDo;

namespace OpticalQueues.Devices;

/// <summary>Turns <see cref="DeviceSettings"/> into values that cannot be wrong, or refuses them by name.</summary>
internal static class SettingRules
{
    private const string Field = "device_settings";

    private static readonly DeviceKind[] All = Enum.GetValues<DeviceKind>();
    private static readonly DeviceKind[] Matrices = [DeviceKind.Polatis, DeviceKind.Dicon];
    private static readonly DeviceKind[] Sequencers = [DeviceKind.PrawnDo];

    private enum LineEnding
    {
        Cr,
        Lf,
        CrLf,
    }

    public static void RequireApplicable(this DeviceSettings settings, DeviceAddress address)
    {
        (string Name, bool Given, DeviceKind[] Kinds)[] rules =
        [
            (nameof(settings.Baud), settings.Baud is not null, All),
            (nameof(settings.Deadline), settings.Deadline is not null, All),
            (nameof(settings.LogBytes), settings.LogBytes, All),
            (nameof(settings.CommandGap), settings.CommandGap is not null, Matrices),
            (nameof(settings.LineEnding), settings.LineEnding is not null, [DeviceKind.Dicon]),
            (nameof(settings.Inputs), settings.Inputs is not null, Matrices),
            (nameof(settings.Outputs), settings.Outputs is not null, Matrices),
            (nameof(settings.Pins), settings.Pins is not null, Sequencers),
            (nameof(settings.InvertedPins), settings.InvertedPins is not null, Sequencers),
            (nameof(settings.GatePin), settings.GatePin is not null, Sequencers),
            (nameof(settings.ClockHertz), settings.ClockHertz is not null, Sequencers),
            (nameof(settings.ExternalClock), settings.ExternalClock, Sequencers),
            (nameof(settings.Trigger), settings.Trigger, Sequencers),
        ];
        foreach ((string name, bool given, DeviceKind[] kinds) in rules)
        {
            Require(
                !given || (address.Kind is { } kind && kinds.Contains(kind)),
                name,
                $"is for {string.Join(", ", kinds.Select(EnumNames.Of))} only, and the device is {address}. Remove it");
        }

        Require(settings.Baud is null || address.Endpoint is SerialEndpoint, nameof(settings.Baud), "has no meaning over TCP. Remove it");
    }

    /// <summary>The plan with the user's settings in place of its defaults.</summary>
    public static LinkPlan Adjust(this DeviceSettings settings, LinkPlan plan)
    {
        Require(settings.Baud is null or (>= 300 and <= 4_000_000), nameof(settings.Baud), $"is {settings.Baud}. Use 300 to 4,000,000");
        LineEnding? ending = settings.LineEnding is null ? null : EnumNames.Parse<LineEnding>(settings.LineEnding, "line_ending");
        return plan with
        {
            Deadline = Span(settings.Deadline, "deadline", "10ms", "10min") ?? plan.Deadline,
            CommandGap = Span(settings.CommandGap, "command_gap", "0s", "1s") ?? plan.CommandGap,
            Dialect = plan.Dialect with
            {
                Baud = settings.Baud ?? plan.Dialect.Baud,
                CommandEnd = ending switch
                {
                    LineEnding.Cr => "\r",
                    LineEnding.Lf => "\n",
                    LineEnding.CrLf => "\r\n",
                    _ => plan.Dialect.CommandEnd,
                },
            },
        };
    }

    public static void RequirePorts(this DeviceSettings settings, int fibers)
    {
        RequireList(settings.Inputs, nameof(settings.Inputs), 1, MatrixSize.MaxPorts, (fibers + 2, $"in0, in1 and {fibers} fibers"));
        RequireList(settings.Outputs, nameof(settings.Outputs), 1, 2 * MatrixSize.MaxPorts, (fibers + 2, $"out, loss and {fibers} fibers"));
    }

    public static PinMap ToPinMap(this DeviceSettings settings, int fibers)
    {
        const int LastPin = Board.Pins - 1;
        if (fibers > LastPin)
        {
            throw new InvalidRequestException(
                "fibers",
                $"A PrawnDO has {Board.Pins} pins, too few for the {fibers + 1} switches of {fibers} fibers. "
                + $"Use at most {LastPin} fibers.");
        }

        RequireList(settings.Pins, nameof(settings.Pins), 0, LastPin, (fibers + 1, $"switches 0 to {fibers}"));
        RequireList(settings.InvertedPins, nameof(settings.InvertedPins), 0, LastPin);
        int[] pins = settings.Pins ?? [.. Enumerable.Range(0, fibers + 1)];
        int[] spare = [.. Enumerable.Range(0, Board.Pins).Except(pins)];
        Require(
            settings.GatePin is not { } gate || spare.Contains(gate),
            nameof(settings.GatePin),
            $"is {settings.GatePin}, which is not a spare pin. "
            + (spare.Length > 0 ? $"Use one of {string.Join(", ", spare)}" : $"None is left: use at most {LastPin - 1} fibers"));
        int[] idle = [.. (settings.InvertedPins ?? []).Where(pin => spare.Contains(pin) && pin != settings.GatePin)];
        Require(
            idle.Length == 0,
            nameof(settings.InvertedPins),
            $"has {string.Join(", ", idle)}, which the bench does not use. List only its pins");
        return new PinMap(pins, settings.GatePin, settings.InvertedPins ?? []);
    }

    public static BoardClock ToClock(this DeviceSettings settings)
    {
        const string Name = nameof(settings.ClockHertz);
        Require(!settings.ExternalClock || settings.ClockHertz is not null, Name, "is missing. Give the frequency of the external clock");
        int hertz = settings.ClockHertz ?? Board.DefaultHertz;
        Require(hertz >= 1_000_000 && hertz <= Board.Pico2.MaxHertz, Name, $"is {hertz}. Use 1000000 to {Board.Pico2.MaxHertz}");

        // The firmware would drop the rest without a word, and every slot would be too long.
        Require(
            settings.ExternalClock || hertz % 1000 == 0,
            Name,
            $"is {hertz}, but the board's own clock is set in whole kilohertz. Round it");
        return new BoardClock(hertz, settings.ExternalClock);
    }

    private static TimeSpan? Span(string? text, string field, string least, string most) =>
        text is null ? null
        : Duration.Parse(text, field) is var span && span >= Duration.Parse(least, field) && span <= Duration.Parse(most, field)
            ? span.ToTimeSpan()
        : throw new InvalidRequestException(field, $"The {UserText.Words(field)} is {span}. Use {least} to {most}.");

    private static void RequireList(int[]? numbers, string name, int least, int most, (int Count, string Of)? needed = null)
    {
        if (numbers is null)
        {
            return;
        }

        Require(
            needed is null || numbers.Length == needed.Value.Count,
            name,
            $"has {numbers.Length} numbers. Give {needed?.Count}: one each for {needed?.Of}, in that order");
        HashSet<int> seen = [];
        foreach (int number in numbers)
        {
            Require(number >= least && number <= most, name, $"has {number}. Use {least} to {most}");
            Require(seen.Add(number), name, $"has {number} twice. Use each once");
        }
    }

    private static void Require(bool condition, string name, string otherwise)
    {
        if (!condition)
        {
            throw new InvalidRequestException(Field, $"The device setting {name} {otherwise}.");
        }
    }
}
