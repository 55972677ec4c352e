using System.Globalization;
using OpticalQueues.Design;

namespace OpticalQueues.Switching;

/// <summary>Something wrong with an <see cref="EmulatedFabric"/>. Neither the router nor the guard is told of it.</summary>
public abstract record FabricFault
{
    private FabricFault()
    {
    }

    /// <summary>Reads a fault as it prints: <c>dark:f3</c>, <c>length:f3=5</c>, <c>stuck:f3=out</c> or <c>stuck:s3=bar</c>.</summary>
    /// <exception cref="InvalidRequestException">The text is none of these.</exception>
    public static FabricFault Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return text.ToLowerInvariant().Split([':', '='], 4, StringSplitOptions.TrimEntries) switch
        {
            ["dark", var name] when FiberIn(name) is { } fiber => new DarkFiber(fiber),
            ["length", var name, var length] when FiberIn(name) is { } fiber && NumberIn(length) is { } slots =>
                new WrongLength(fiber, slots),
            ["stuck", ['s', .. var name], var state and ("bar" or "cross")] when NumberIn(name) is { } number and <= Wiring.MaxFibers =>
                new StuckSwitch((int)number, state == "cross"),
            ["stuck", var from, var to] when Ports.ParseInput(from) is { } input && Ports.ParseOutput(to) is { } output =>
                new StuckPort(input, output),
            _ => throw new InvalidRequestException(
                "faults", $"'{text}' is not a fault. Use one like dark:f3, length:f3=5, stuck:f3=out or, on a cascade, stuck:s3=bar."),
        };
    }

    private static int? FiberIn(string name) => Ports.ParseInput(name) is { } port and >= Ports.FirstFiber ? Ports.FiberAt(port) : null;

    private static long? NumberIn(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var n) ? n : null;

    /// <summary>A fiber from which no light returns.</summary>
    /// <param name="Fiber">Its number, from 1.</param>
    public sealed record DarkFiber(int Fiber) : FabricFault
    {
        /// <inheritdoc/>
        public override string ToString() => $"dark:f{Fiber}";
    }

    /// <summary>A fiber whose length is not the design's.</summary>
    /// <param name="Fiber">Its number, from 1.</param>
    /// <param name="Slots">Its true length.</param>
    public sealed record WrongLength(int Fiber, long Slots) : FabricFault
    {
        /// <inheritdoc/>
        public override string ToString() => $"length:f{Fiber}={Slots}";
    }

    /// <summary>A crossbar input that stays connected to one output, which no other input can then reach.</summary>
    /// <param name="Input">The input, numbered as in <see cref="Ports"/>.</param>
    /// <param name="Output">The output, numbered as in <see cref="Ports"/>.</param>
    public sealed record StuckPort(int Input, int Output) : FabricFault
    {
        /// <inheritdoc/>
        public override string ToString() => $"stuck:{Ports.InputName(Input)}={Ports.OutputName(Output)}";
    }

    /// <summary>A switch of a cascade that stays in one state.</summary>
    /// <param name="Switch">0 for the gate, or the number of the switch's fiber.</param>
    /// <param name="Cross">Whether it stays cross, or else bar.</param>
    public sealed record StuckSwitch(int Switch, bool Cross) : FabricFault
    {
        /// <inheritdoc/>
        public override string ToString() => $"stuck:s{Switch}={(Cross ? "cross" : "bar")}";
    }
}
