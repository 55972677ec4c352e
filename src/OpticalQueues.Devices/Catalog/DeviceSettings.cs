using System.Text.Json.Serialization;

namespace OpticalQueues.Devices;

/// <summary>
/// A bench's <c>DeviceSettings</c> as written. Null means the device's default; <see cref="DeviceCatalog"/> checks the
/// rest.
/// </summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record DeviceSettings
{
    public int? Baud { get; init; }

    /// <summary>How long one try of an exchange may take, such as <c>800ms</c>.</summary>
    public string? Deadline { get; init; }

    /// <summary>Whether every byte exchanged is logged.</summary>
    public bool LogBytes { get; init; }

    /// <summary>Matrices: the least time between two commands.</summary>
    public string? CommandGap { get; init; }

    /// <summary>DiCon: what ends a command, <c>cr</c>, <c>lf</c> or <c>crlf</c>.</summary>
    public string? LineEnding { get; init; }

    /// <summary>Matrices: the switch's inputs for in0, in1, f1 and so on.</summary>
    public int[]? Inputs { get; init; }

    /// <summary>Matrices: the switch's outputs for out, loss, f1 and so on, by the switch's own numbers.</summary>
    public int[]? Outputs { get; init; }

    /// <summary>PrawnDO: the pins of switches 0 to M.</summary>
    public int[]? Pins { get; init; }

    /// <summary>PrawnDO: the pins that are low for cross, or low for an arrival.</summary>
    public int[]? InvertedPins { get; init; }

    /// <summary>PrawnDO: a spare pin that is high in every slot with an arrival.</summary>
    public int? GatePin { get; init; }

    /// <summary>PrawnDO: the frequency of the board's clock.</summary>
    public int? ClockHertz { get; init; }

    /// <summary>PrawnDO: whether that clock comes in on GPIO 20.</summary>
    public bool ExternalClock { get; init; }

    /// <summary>PrawnDO: whether a run waits for GPIO 16 to be high.</summary>
    public bool Trigger { get; init; }
}
